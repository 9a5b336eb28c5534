@echo off
rem Runs DCBilevel from its unpacked archive. JAVA_HOME chooses the Java, and JAVA_OPTS holds its options.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME:"=%\bin\java"
"%JAVA%" -XX:FreqInlineSize=50 -XX:InlineSmallCode=500 -XX:Tier3BackEdgeThreshold=5000 -XX:Tier4BackEdgeThreshold=2000000 %JAVA_OPTS% -cp "%~dp0..\lib\*" org.dcbilevel.cli.Main %*
exit /b %ERRORLEVEL%
