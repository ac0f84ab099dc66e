@echo off
rem Double-click this. The first run installs into .venv, and takes a few minutes.
rem The ledgers are kept in Documents\EquityLedger.
setlocal
set "PYTHON=python"
where py >nul 2>nul && set "PYTHON=py -3"
%PYTHON% "%~dp0scripts\dev.py" start "%USERPROFILE%\Documents\EquityLedger"
if errorlevel 9009 echo Install Python 3.11 or later from python.org, and try again.
if errorlevel 1 pause
