@echo off
rem Double-click this file to start the robot. It has not been run on Windows: see docs/deploy.md.
chcp 65001 >nul
setlocal
cd /d "%~dp0.."
if not defined LOGROBOT_HOME set "LOGROBOT_HOME=%USERPROFILE%\logrobot"
if exist .venv-windows\ready goto start

echo Первый запуск: установка займёт несколько минут. Installing; it takes a few minutes.
py -3.13 -m venv .venv-windows 2>nul || py -3.12 -m venv .venv-windows 2>nul || py -3.11 -m venv .venv-windows
if errorlevel 1 goto no_python
.venv-windows\Scripts\python -m pip install --quiet --only-binary :all: -c constraints.txt -e .
if errorlevel 1 goto end
echo.>.venv-windows\ready

:start
.venv-windows\Scripts\python -m robot start
goto end

:no_python
echo Установите Python 3.13 с сайта python.org и запустите этот файл снова.
echo Install Python 3.13 from python.org, and run this file again.

:end
pause
