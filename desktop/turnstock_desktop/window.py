"""The window: the list of pages, the menus, and the bars for messages and progress."""

from collections.abc import Callable
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QLibraryInfo, QLocale, QSize, Qt, QTranslator
from PySide6.QtGui import (
    QAction,
    QActionGroup,
    QCloseEvent,
    QDragEnterEvent,
    QDropEvent,
    QKeySequence,
    QResizeEvent,
    QShortcut,
)
from PySide6.QtWidgets import (
    QApplication,
    QMainWindow,
    QMenu,
    QStackedWidget,
    QWidget,
)

from turnstock.common.language import LANGUAGES, system_language, tr, use_language
from turnstock_desktop.navigation import PAGES, Sidebar, app_icon
from turnstock_desktop.pages.base import Page
from turnstock_desktop.theme import apply_theme
from turnstock_desktop.widgets.bars import NoticeBar, StatusBar
from turnstock_desktop.widgets.basics import column, row
from turnstock_desktop.widgets.copies_bar import CopiesBar
from turnstock_desktop.workspace import Workspace

if TYPE_CHECKING:
    from turnstock_desktop.files import Files

_USUAL_SIZE = QSize(1440, 860)
_NARROW = 1180


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.workspace = Workspace(self)
        self._translator = QTranslator(self)
        self._plan_actions: list[QAction] = []
        self._pages: dict[str, Page] = {}
        self.setWindowIcon(app_icon())
        self.setAcceptDrops(True)
        self.setMinimumSize(860, 440)
        room = self.screen().availableSize()
        self.resize(_USUAL_SIZE.boundedTo(room * 0.9))
        if room.height() < _USUAL_SIZE.height() + 60:
            self.setWindowState(Qt.WindowState.WindowMaximized)
        for keys, step in (("Ctrl+Tab", 1), ("Ctrl+Shift+Tab", -1)):
            QShortcut(QKeySequence(keys), self).activated.connect(partial(self._next_tab, step))
        self._build()
        self.workspace.opened.connect(self._show_new_plan)
        self.workspace.changed.connect(self._follow_plan)
        self.workspace.page_wanted.connect(self.show_page)
        self.show_page("start")

    @property
    def files(self) -> Files:
        return self.page.files

    def begin(self, file: Path | None, example: bool = False) -> None:
        """Go on where the planner left off, so the morning's advice is the first thing seen."""
        recent = self.workspace.preferences.recent_plans
        if path := file or next(iter(recent), None):
            self.files.open_path(path)
        elif example:
            self.files.open_example()

    @property
    def page(self) -> Page:
        return self._pages[self.page_name]

    @property
    def page_name(self) -> str:
        return list(PAGES)[max(0, self._list.currentRow())]

    def show_page(self, address: str) -> None:
        """A page's name, or "name/place" for a place on it."""
        name, _, spot = address.partition("/")
        place = list(PAGES).index(name)
        if self._list.item(place).flags() & Qt.ItemFlag.ItemIsEnabled:
            self._list.setCurrentRow(place)
            self._show_current_page()
            self.page.take_focus()
            if spot:
                self.page.go_to(spot)

    def closeEvent(self, event: QCloseEvent) -> None:
        self.page.leave()
        self.workspace.shut_down()
        super().closeEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._list.set_narrow(event.size().width() < _NARROW)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        urls = event.mimeData().urls()
        if len(urls) == 1:
            self.files.open_path(Path(urls[0].toLocalFile()))
        else:
            self.workspace.notices.error.emit(tr("Drop one file at a time."))

    def _build(self) -> None:
        """Again after a change of language or theme."""
        preferences = self.workspace.preferences
        language = preferences.get("language")
        language = language if language in LANGUAGES else system_language()
        use_language(language)
        QLocale.setDefault(QLocale("nl_NL" if language == "nl" else "en_GB"))
        translations = QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
        QApplication.removeTranslator(self._translator)
        if language != "en" and self._translator.load(f"qtbase_{language}", translations):
            QApplication.installTranslator(self._translator)
        apply_theme(preferences.get("theme"))

        self._drop_pages()
        self._list = Sidebar()
        self._list.set_narrow(self.width() < _NARROW)
        self._list.currentRowChanged.connect(self._show_current_page)
        self._list.itemClicked.connect(lambda: self.page.take_focus())
        self._stack = QStackedWidget()
        self.notice = NoticeBar(self.workspace.notices)
        copies = CopiesBar(self.workspace, lambda copy: self.files.merge(copy))
        body = column(self.notice, copies, self._stack, spacing=8)
        body.setContentsMargins(18, 12, 18, 10)
        body.setStretch(2, 1)
        central = QWidget()
        central.setLayout(row(self._list, body, spacing=0))
        self.setCentralWidget(central)
        self.setStatusBar(StatusBar(self.workspace))
        self._build_menus()
        self._follow_plan()

    def _build_menus(self) -> None:
        for old in self.menuBar().findChildren(QMenu):
            old.deleteLater()
        self.menuBar().clear()

        def add(menu: QMenu, text: str, do: Callable[[], object], keys: str = "") -> QAction:
            action = menu.addAction(text)
            action.setShortcut(keys)
            action.triggered.connect(lambda: do())
            return action

        menu = self.menuBar().addMenu(tr("&File"))
        add(menu, tr("New plan…"), lambda: self.files.new_plan(), "Ctrl+N")
        add(menu, tr("Open a plan…"), lambda: self.files.choose_plan(), "Ctrl+O")
        add(menu, tr("Import a workbook or list…"), lambda: self.files.choose_import(), "Ctrl+I")
        add(menu, tr("Save a blank workbook…"), lambda: self.files.save_template())
        menu.addSeparator()
        self._plan_actions = [
            add(menu, tr("Add a part…"), lambda: self.files.add_part()),
            add(menu, tr("Export the plan…"), lambda: self.files.export_plan(), "Ctrl+E"),
            add(menu, tr("Restore a backup…"), lambda: self.files.restore_backup()),
            add(menu, tr("Merge a copy…"), lambda: self.files.choose_copy()),
        ]
        menu.addSeparator()
        add(menu, tr("Quit"), self.close, "Ctrl+Q")

        menu = self.menuBar().addMenu(tr("&Edit"))
        self._undo = add(menu, "", partial(self._step, forward=False), "Ctrl+Z")
        self._redo = add(menu, "", partial(self._step, forward=True), "Ctrl+Y")

        menu = self.menuBar().addMenu(tr("&View"))
        for number, (name, entry) in enumerate(PAGES.items(), start=1):
            add(menu, tr(entry.title), partial(self.show_page, name), f"Ctrl+{number}")
        menu.addSeparator()
        themes = {"light": tr("Light"), "dark": tr("Dark")}
        for name, title, choices in (
            ("language", tr("Language"), LANGUAGES),
            ("theme", tr("Colours"), themes),
        ):
            submenu = menu.addMenu(title)
            group = QActionGroup(submenu)
            for value, text in {"": tr("As the system"), **choices}.items():
                action = group.addAction(add(submenu, text, partial(self.prefer, name, value)))
                action.setCheckable(True)
                action.setChecked(self.workspace.preferences.get(name) == value)

        menu = self.menuBar().addMenu(tr("&Help"))
        add(menu, tr("Help for this page"), self._show_help, "F1")

    def prefer(self, name: str, value: str) -> None:
        page = self.page_name
        self.page.leave()
        self.workspace.preferences.set(name, value)
        self._build()
        self.workspace.refresh(afresh=True)
        self.show_page(page)

    def _drop_pages(self) -> None:
        pages, self._pages = self._pages, {}
        for page in pages.values():
            page.retire()

    def _show_current_page(self) -> None:
        name, previous = self.page_name, self._stack.currentWidget()
        if name not in self._pages:
            module = import_module(f"turnstock_desktop.pages.{name}.page")
            self._pages[name] = getattr(module, f"{name.title()}Page")(self.workspace, self)
            self._stack.addWidget(self._pages[name])
        if isinstance(previous, Page) and previous is not self.page:
            previous.leave()
        self._stack.setCurrentWidget(self.page)
        self.workspace.tuner.note_reading(self.page.shows_advice)
        self.page.refresh()

    def _show_new_plan(self) -> None:
        self._drop_pages()
        self._follow_plan()
        parts = len(self.workspace.contents.parts)
        self.show_page("today" if parts > 1 else "part" if parts else "start")

    def _follow_plan(self) -> None:
        plan, has_part = self.workspace.plan, self.workspace.part is not None
        self.setWindowTitle(f"{plan.path.stem} – Turnstock" if plan else "Turnstock")
        if PAGES[self.page_name].needs_a_part and not has_part:
            self.show_page("start")
        self._list.allow(has_part)
        for action in self._plan_actions:
            action.setEnabled(plan is not None)
        for action, verb, step in (
            (self._undo, tr("Undo"), plan.last_action if plan else None),
            (self._redo, tr("Redo"), plan.next_action if plan else None),
        ):
            action.setEnabled(step is not None)
            action.setText(f"{verb}: {step.label}".replace("&", "&&") if step else verb)
        if self.page_name in self._pages:
            self.page.refresh()

    def _step(self, *, forward: bool) -> None:
        plan = self.workspace.file
        step = plan.next_action if forward else plan.last_action
        assert step is not None
        done = tr("Redone: {step}, by {user}") if forward else tr("Undone: {step}, by {user}")
        message = done.format(step=step.label, user=step.user)
        self.workspace.act(lambda plan: plan.redo() if forward else plan.undo(), message)
        if self.page.shows_advice:  # so that Enter takes the step that is now due
            self.page.take_focus()

    def _next_tab(self, step: int) -> None:
        self.page.next_tab(step)

    def _show_help(self) -> None:
        from turnstock_desktop.dialogs.help import show_help

        show_help(self, self.page_name, tr(PAGES[self.page_name].title))
