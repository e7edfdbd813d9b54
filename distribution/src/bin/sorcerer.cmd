@echo off
rem Runs Sorcerer Lab from an unpacked archive.
setlocal
set "LIB=%~dp0..\lib"
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
"%JAVA%" -version >nul 2>&1 || (
    echo sorcerer: Java 17 or later is needed, on the PATH or in JAVA_HOME 1>&2
    exit /b 2
)
rem From Java 24 on, Netty, Protobuf and JLine would each draw a warning.
set "ALLOW=-Dsun.misc.unsafe.memory.access=allow --enable-native-access=ALL-UNNAMED"
set "EMBEDDED=%LIB%\embedded\embedded.jar;%LIB%\postgres\*"

if "%~1"=="up" goto server
if "%~1"=="serve" goto server
if "%~1"=="backup" goto backup
if "%~1"=="restore" goto backup
"%JAVA%" %ALLOW% -XX:+UseSerialGC -XX:-ClipInlining -jar "%LIB%\cli\sorcerer-cli.jar" %*
exit /b

:backup
"%JAVA%" %ALLOW% -cp "%LIB%\backup\backup.jar;%EMBEDDED%" lab.sorcerer.backup.Main %*
exit /b

:server
rem SHIFT does not change the whole list of arguments, so those after the command are gathered one by one.
set "COMMAND=%~1"
set "REST="
:gather
shift
if "%~1"=="" goto start
set REST=%REST% %1
goto gather
:start
if "%COMMAND%"=="serve" goto serve
"%JAVA%" %ALLOW% -XX:+UseSerialGC -Xmx256m "-Dsorcerer.server=%LIB%\server\quarkus-run.jar" -cp "%EMBEDDED%" lab.sorcerer.embedded.Up %REST%
exit /b

:serve
"%JAVA%" %ALLOW% -XX:+ExitOnOutOfMemoryError %SORCERER_JAVA_OPTIONS% -jar "%LIB%\server\quarkus-run.jar" %REST%
