@echo off
rem Double-click this file to start the robot. The work is done by deploy\launch.py.
setlocal
set "PYTHON=py -3"
%PYTHON% -c "import sys" >nul 2>nul
if "%errorlevel%"=="0" goto launch
set "PYTHON=python"
%PYTHON% -c "import sys" >nul 2>nul
if "%errorlevel%"=="0" goto launch
chcp 65001 >nul
echo Установите Python 3.14 (Windows installer, 64-bit) с сайта python.org и запустите файл снова.
echo Install Python 3.14 (Windows installer, 64-bit) from python.org, and run this file again.
pause
exit /b 1

:launch
%PYTHON% "%~dp0deploy\launch.py" %*
set "STATUS=%errorlevel%"
if not "%STATUS%"=="0" if "%~1"=="" pause
exit /b %STATUS%
