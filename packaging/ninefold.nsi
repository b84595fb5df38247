; Installs for one user, so it needs no administrator. The build passes VERSION, and writes examples.nsh.
; With /S it asks nothing, and /D=folder, last and unquoted, says where. It exits with 2 if it has changed nothing.
Target amd64-unicode
Name "Ninefold"
OutFile "..\dist\ninefold-${VERSION}-setup.exe"
RequestExecutionLevel user
ManifestDPIAware true
SetCompressor /SOLID lzma
SetCompressorDictSize 32
BrandingText "Ninefold ${VERSION}"

!define UNINSTALL "Software\Microsoft\Windows\CurrentVersion\Uninstall\Ninefold"
!define CLASSES "Software\Classes"
!define KIND "Ninefold.Project"
!define WINDOW "$INSTDIR\ninefold-window.exe"
InstallDir "$LOCALAPPDATA\Programs\Ninefold"
InstallDirRegKey HKCU "${UNINSTALL}" "UninstallString"

VIProductVersion "${VERSION}.0"
VIAddVersionKey "ProductName" "Ninefold"
VIAddVersionKey "ProductVersion" "${VERSION}"
VIAddVersionKey "FileDescription" "Ninefold Setup"
VIAddVersionKey "FileVersion" "${VERSION}"
VIAddVersionKey "LegalCopyright" "Ninefold's developers"

!include FileFunc.nsh
!include LogicLib.nsh
!include MUI2.nsh
!include WinVer.nsh
!include "..\build\examples.nsh"

!define MUI_ICON "..\build\ninefold.ico"
!define MUI_UNICON "..\build\ninefold.ico"
!define MUI_WELCOMEFINISHPAGE_BITMAP "..\build\welcome.bmp"
!define MUI_WELCOMEPAGE_TEXT "Ninefold finds and proves the best choice of parts and spares.$\r$\n$\r$\n\
  Setup installs it for you alone, so it needs no administrator. An older Ninefold is replaced, and your projects \
  and settings stay.$\r$\n$\r$\nClick Next to continue."
!define MUI_FINISHPAGE_RUN "${WINDOW}"
!define MUI_FINISHPAGE_RUN_TEXT "Start Ninefold"
!define MUI_UNCONFIRMPAGE_TEXT_TOP "Ninefold will be removed. Your projects and settings stay."
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

!macro GiveUp WHY
  MessageBox MB_OK|MB_ICONSTOP "${WHY}" /SD IDOK
  SetErrorLevel 2
  Quit
!macroend

; A program that is running cannot be opened for writing.
!macro AwaitClosed PROGRAM
  ${DoWhile} ${FileExists} "${PROGRAM}"
    ClearErrors
    FileOpen $0 "${PROGRAM}" a
    ${IfNot} ${Errors}
      FileClose $0
      ${Break}
    ${EndIf}
    ${IfNot} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION \
      "Ninefold is running. Save your work, close it, and click Retry." /SD IDCANCEL IDRETRY`
      SetErrorLevel 2
      Quit
    ${EndIf}
  ${Loop}
!macroend

!macro RemoveProgram
  !insertmacro AwaitClosed "${WINDOW}"
  !insertmacro AwaitClosed "$INSTDIR\ninefold.exe"
  RMDir /r "$INSTDIR\_internal"
  RMDir /r "$INSTDIR\licences"
!macroend

!macro TellExplorer
  System::Call 'shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)'
!macroend

!macro Protect NAME
  SetFileAttributes "$INSTDIR\examples\${NAME}" READONLY
!macroend

!macro Remove NAME
  Delete "$INSTDIR\examples\${NAME}"
!macroend

Function .onInit
  ${IfNot} ${AtLeastBuild} 17763
    !insertmacro GiveUp "Ninefold needs Windows 10, version 1809, or newer."
  ${EndIf}
FunctionEnd

Section
  ${IfNot} ${FileExists} "${WINDOW}"
    ${If} ${FileExists} "$INSTDIR\_internal\*.*"
    ${OrIf} ${FileExists} "$INSTDIR\licences\*.*"
      !insertmacro GiveUp "$INSTDIR holds the files of another program. Run Setup again, and choose another folder."
    ${EndIf}
  ${EndIf}
  !insertmacro RemoveProgram
  SetOutPath "$INSTDIR"
  ClearErrors
  WriteUninstaller "$INSTDIR\uninstall.exe"
  ${If} ${Errors}
    !insertmacro GiveUp "$INSTDIR cannot be written to. Run Setup again, and choose a folder of your own."
  ${EndIf}
  File "..\dist\ninefold\*.exe"
  File /r /x *.exe "..\dist\ninefold\*"
  ; Or a change saved in one would be lost at the next upgrade.
  !insertmacro ForEachExample Protect

  SetOutPath "$DOCUMENTS"
  CreateShortcut "$SMPROGRAMS\Ninefold.lnk" "${WINDOW}"
  WriteRegStr HKCU "${CLASSES}\.ninefold" "" "${KIND}"
  WriteRegStr HKCU "${CLASSES}\.json\OpenWithProgids" "${KIND}" ""
  WriteRegStr HKCU "${CLASSES}\${KIND}" "" "Ninefold project"
  WriteRegStr HKCU "${CLASSES}\${KIND}\DefaultIcon" "" "${WINDOW},0"
  WriteRegStr HKCU "${CLASSES}\${KIND}\shell\open\command" "" '"${WINDOW}" "%1"'
  WriteRegStr HKCU "${UNINSTALL}" "DisplayName" "Ninefold"
  WriteRegStr HKCU "${UNINSTALL}" "DisplayVersion" "${VERSION}"
  WriteRegStr HKCU "${UNINSTALL}" "DisplayIcon" "${WINDOW}"
  WriteRegStr HKCU "${UNINSTALL}" "Publisher" "Ninefold's developers"
  WriteRegStr HKCU "${UNINSTALL}" "InstallLocation" "$INSTDIR"
  WriteRegStr HKCU "${UNINSTALL}" "UninstallString" '"$INSTDIR\uninstall.exe"'
  WriteRegStr HKCU "${UNINSTALL}" "QuietUninstallString" '"$INSTDIR\uninstall.exe" /S'
  WriteRegDWORD HKCU "${UNINSTALL}" "NoModify" 1
  WriteRegDWORD HKCU "${UNINSTALL}" "NoRepair" 1
  ${GetSize} "$INSTDIR\_internal" "/S=0K" $0 $1 $2
  WriteRegDWORD HKCU "${UNINSTALL}" "EstimatedSize" $0
  !insertmacro TellExplorer
SectionEnd

; By name, so that a project that the user saved here stays.
Section "Uninstall"
  !insertmacro RemoveProgram
  !insertmacro ForEachExample Remove
  RMDir "$INSTDIR\examples"
  Delete "$INSTDIR\ninefold.exe"
  Delete "${WINDOW}"
  Delete "$INSTDIR\uninstall.exe"
  RMDir "$INSTDIR"
  Delete "$SMPROGRAMS\Ninefold.lnk"
  DeleteRegKey HKCU "${CLASSES}\.ninefold"
  DeleteRegKey HKCU "${CLASSES}\${KIND}"
  DeleteRegValue HKCU "${CLASSES}\.json\OpenWithProgids" "${KIND}"
  DeleteRegKey HKCU "${UNINSTALL}"
  !insertmacro TellExplorer
SectionEnd
