; Installs for one user, so it needs no administrator. scripts/build.py passes VERSION.
Unicode true
Name "Ninefold"
OutFile "..\dist\ninefold-${VERSION}-setup.exe"
InstallDir "$LOCALAPPDATA\Programs\Ninefold"
RequestExecutionLevel user
SetCompressor /SOLID lzma

!define UNINSTALL "Software\Microsoft\Windows\CurrentVersion\Uninstall\Ninefold"
!define OPENER "Software\Classes\Ninefold.Project"

Page instfiles
UninstPage uninstConfirm
UninstPage instfiles

Section
  ; An older version's libraries must not linger beside the new ones.
  RMDir /r "$INSTDIR\_internal"
  SetOutPath "$INSTDIR"
  File /r "..\dist\ninefold\*"
  WriteUninstaller "$INSTDIR\uninstall.exe"
  CreateShortcut "$SMPROGRAMS\Ninefold.lnk" "$INSTDIR\ninefold-window.exe"
  WriteRegStr HKCU "${OPENER}" "" "Ninefold project"
  WriteRegStr HKCU "${OPENER}\shell\open\command" "" '"$INSTDIR\ninefold-window.exe" "%1"'
  WriteRegStr HKCU "Software\Classes\.json\OpenWithProgids" "Ninefold.Project" ""
  WriteRegStr HKCU "${UNINSTALL}" "DisplayName" "Ninefold"
  WriteRegStr HKCU "${UNINSTALL}" "DisplayVersion" "${VERSION}"
  WriteRegStr HKCU "${UNINSTALL}" "DisplayIcon" "$INSTDIR\ninefold-window.exe"
  WriteRegStr HKCU "${UNINSTALL}" "UninstallString" '"$INSTDIR\uninstall.exe"'
SectionEnd

Section "Uninstall"
  Delete "$SMPROGRAMS\Ninefold.lnk"
  DeleteRegKey HKCU "${OPENER}"
  DeleteRegValue HKCU "Software\Classes\.json\OpenWithProgids" "Ninefold.Project"
  DeleteRegKey HKCU "${UNINSTALL}"
  ; By name, so that a project that the user saved here stays.
  RMDir /r "$INSTDIR\_internal"
  RMDir /r "$INSTDIR\licences"
  RMDir /r "$INSTDIR\examples"
  Delete "$INSTDIR\ninefold.exe"
  Delete "$INSTDIR\ninefold-window.exe"
  Delete "$INSTDIR\uninstall.exe"
  RMDir "$INSTDIR"
SectionEnd
