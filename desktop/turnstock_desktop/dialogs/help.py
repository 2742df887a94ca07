"""What F1 says about each page."""

from PySide6.QtWidgets import QWidget

from turnstock import __version__
from turnstock.common.language import N_, tr
from turnstock_desktop.dialogs.dialog import Dialog
from turnstock_desktop.failures import log_file
from turnstock_desktop.widgets.basics import Label, column, panel, scrolling

_HELP = {
    "start": (
        N_(
            "A plan is one file that holds your parts, their settings and all that happened to "
            "them. Every step is stored at once."
        ),
        N_(
            "Import the macro workbook to go on where it stopped. To bring several together, "
            "import each into the same plan."
        ),
        N_(
            "Colleagues can share a plan on a network drive. If two of you change one part at "
            "once, the second is told and nothing is overwritten."
        ),
    ),
    "today": (
        N_(
            "The list has the parts that need you: waiting trains first, then orders to expedite, "
            "then risks. Click a figure at the top to see only its parts."
        ),
        N_(
            "Untick what you do not want, and accept all advice. Then copy each repair shop's "
            "request, or open it as an e-mail."
        ),
        N_("At noon, type or paste the day's demand and close the day for all parts."),
        N_("Repair shops, under More, has each shop's calendar, weekly limit and lateness."),
    ),
    "part": (
        N_(
            "Morning: check the arrivals and read the advice. Enter accepts it. Tick another "
            "order or change the number kept to see what your own choice would cost."
        ),
        N_(
            "Units kept for defects (KCO) are not given to project jobs (LCO). An expedited "
            "order comes back after the expedited lead time, for a fee."
        ),
        N_(
            "Noon: type the new defects, Tab, the new project jobs, and Enter to close the day. "
            "Waiting trains and returning jobs are counted for you."
        ),
        N_(
            "Chances and the forecast assume that nothing more is expedited after today. The "
            "band holds the stock in 8 of 10 futures."
        ),
        N_(
            "Use History to correct an earlier day, and Report an incident for a late order, "
            "scrap, a purchase or a count."
        ),
    ),
    "projects": (
        N_(
            "Each row is a train, with its visits to the depot and its job for the project. "
            "Choose a train to see what moving its job to another visit would cost."
        ),
        N_(
            "Plan the jobs chooses the visits with the lowest expected cost, and shows the moves "
            "before it makes them. Pinned jobs and those of the coming days stay where they are."
        ),
        N_(
            "The bars are the units in repair or on their way there. A busy week is one that "
            "only 1 future in 10 exceeds."
        ),
        N_("Export gives the workshop its jobs by train and by week."),
    ),
    "scenarios": (
        N_(
            "How careful? sets the cost of each choice beside its waiting trains and its chance "
            "of finishing on time. Use this makes your advice follow that choice."
        ),
        N_(
            "A scenario is a copy of a part to experiment on. Turnstock plays it on many made-up "
            "demand patterns. Under Details, ± says how far an average could still be off."
        ),
        N_(
            "Service is the share of jobs that got a part on the day. A train that waits three "
            "days counts three times."
        ),
        N_(
            "Agreement looks for the lead times and pool that meet your targets, and gives a "
            "page for the meeting with the repair shop."
        ),
    ),
    "pools": (
        N_(
            "A unit is worth buying if it saves more in fees, waiting trains and delays than it "
            "costs to own. Its price counts only against the budget."
        ),
        N_(
            "Put in plan changes the pool in the plan, and Ctrl+Z undoes that. Placing the "
            "order with the supplier is up to you."
        ),
        N_(
            "Not today has the changes that are cheapest for this period, but would make a project "
            "late or lose money over a unit's life."
        ),
        N_("One page (PDF) is for the budget meeting, and Export gives the figures of every part."),
    ),
    "studies": (
        N_(
            "Pick a question, and start from its example or from your own workbook. Point at a "
            "field or a column to see what it means."
        ),
        N_(
            "Run gives a recommendation, with its saving over today's practice. Inputs and "
            "results are kept in the open plan."
        ),
    ),
    "settings": (
        N_(
            "A change is stored when you leave its field, and holds from the open day. Closed "
            "days keep the settings that they had."
        ),
        N_(
            "If you do not know the spread of demand, leave it empty, or let Estimate demand "
            "work it out from history."
        ),
        N_("To try a change first, make a scenario."),
    ),
}
_KEYS = N_(
    "Ctrl with a page's number goes to that page. Tab moves between controls, and Ctrl+Tab "
    "between tabs. Ctrl+Z undoes the last step, and Ctrl+Y redoes it."
)


def show_help(parent: QWidget, page: str, title: str) -> None:
    about = tr(
        "Turnstock {version}. Errors are logged in {log}.", version=__version__, log=log_file()
    )
    paragraphs = [Label(tr(text)) for text in (*_HELP[page], _KEYS)]
    text = panel(
        column(Label(title, "title"), *paragraphs, None, Label(about, "muted"), spacing=12)
    )
    Dialog(parent, tr("Help"), [scrolling(text)], size=(620, 460))
