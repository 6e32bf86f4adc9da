@echo off
call "%~dp0..\logrobot.bat" %*
