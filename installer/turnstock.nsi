; The per-user Windows setup. build.py defines VERSION, FOLDER and SETUP.
Unicode true
ManifestDPIAware true
RequestExecutionLevel user
SetCompressor zlib

!include MUI2.nsh
!include LogicLib.nsh

!define PROGRAM "$INSTDIR\turnstock-desktop.exe"
!define UNINSTALL_KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\Turnstock"
!define PLAN_CLASS "Turnstock.Plan"
!define ASSOCIATIONS_CHANGED 0x08000000

Name "Turnstock"
OutFile "${SETUP}"
InstallDir "$LOCALAPPDATA\Programs\Turnstock"

!define MUI_ICON "${FOLDER}/turnstock.ico"
!define MUI_UNICON "${FOLDER}/turnstock.ico"
!define MUI_FINISHPAGE_RUN "${PROGRAM}"
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English
!insertmacro MUI_LANGUAGE Dutch

LangString CloseFirst ${LANG_ENGLISH} "Turnstock is running. Close it and try again."
LangString CloseFirst ${LANG_DUTCH} "Turnstock is nog open. Sluit het en probeer het opnieuw."
LangString PlanType ${LANG_ENGLISH} "Turnstock plan"
LangString PlanType ${LANG_DUTCH} "Turnstock-plan"

; Windows cannot delete a running program, which tells us before anything else is touched.
!macro RemoveProgram
  ${Do}
    Delete "${PROGRAM}"
    ${IfNot} ${FileExists} "${PROGRAM}"
      ${ExitDo}
    ${EndIf}
    ${If} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "$(CloseFirst)" /SD IDCANCEL IDCANCEL`
      Abort
    ${EndIf}
  ${Loop}
  RMDir /r "$INSTDIR\_internal"
!macroend

Section
  !insertmacro RemoveProgram
  SetOutPath "$INSTDIR"
  File /r "${FOLDER}/*"
  WriteUninstaller "$INSTDIR\uninstall.exe"
  CreateShortcut "$SMPROGRAMS\Turnstock.lnk" "${PROGRAM}" "" "$INSTDIR\turnstock.ico"

  WriteRegStr HKCU "Software\Classes\.turnstock" "" "${PLAN_CLASS}"
  WriteRegStr HKCU "Software\Classes\${PLAN_CLASS}" "" "$(PlanType)"
  WriteRegStr HKCU "Software\Classes\${PLAN_CLASS}\DefaultIcon" "" "$INSTDIR\turnstock.ico"
  WriteRegStr HKCU "Software\Classes\${PLAN_CLASS}\shell\open\command" "" '"${PROGRAM}" "%1"'
  System::Call "shell32::SHChangeNotify(i ${ASSOCIATIONS_CHANGED}, i 0, p 0, p 0)"

  WriteRegStr HKCU "${UNINSTALL_KEY}" "DisplayName" "Turnstock"
  WriteRegStr HKCU "${UNINSTALL_KEY}" "DisplayVersion" "${VERSION}"
  WriteRegStr HKCU "${UNINSTALL_KEY}" "DisplayIcon" "$INSTDIR\turnstock.ico"
  WriteRegStr HKCU "${UNINSTALL_KEY}" "UninstallString" '"$INSTDIR\uninstall.exe"'
  WriteRegDWORD HKCU "${UNINSTALL_KEY}" "NoModify" 1
  WriteRegDWORD HKCU "${UNINSTALL_KEY}" "NoRepair" 1
SectionEnd

; Only what the setup put there. Plans stay, also in this folder, and so do their backups.
Section Uninstall
  !insertmacro RemoveProgram
  Delete "$INSTDIR\turnstock.exe"
  Delete "$INSTDIR\turnstock.ico"
  Delete "$INSTDIR\THIRD-PARTY-LICENCES.txt"
  Delete "$INSTDIR\uninstall.exe"
  RMDir "$INSTDIR"
  RMDir /r "$LOCALAPPDATA\Turnstock\Cache"
  Delete "$SMPROGRAMS\Turnstock.lnk"
  DeleteRegKey HKCU "Software\Classes\.turnstock"
  DeleteRegKey HKCU "Software\Classes\${PLAN_CLASS}"
  DeleteRegKey HKCU "${UNINSTALL_KEY}"
  System::Call "shell32::SHChangeNotify(i ${ASSOCIATIONS_CHANGED}, i 0, p 0, p 0)"
SectionEnd
