@echo off
rem Double-click this. The first run installs into .venv, and takes a few minutes.
rem The ledgers are kept in Documents\EquityLedger.
setlocal
set "PYTHON=py -3"
py -3 --version >nul 2>nul
if errorlevel 1 set "PYTHON=python"
%PYTHON% "%~dp0dev.py" start "%USERPROFILE%\Documents\EquityLedger"
if errorlevel 9009 echo Install Python 3.11 or later from python.org, and try again.
if errorlevel 1 pause
