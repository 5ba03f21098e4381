# Checks the layout of the C#. It needs the solution to be restored, as Build -All leaves it.

. "$PSScriptRoot/Common.ps1"

& "$PSScriptRoot/Test-LineLength.ps1"

# The build runs the analyzers and the rules of style, with warnings as errors. That leaves white space and the order of usings.
Invoke-Native dotnet, format, "$Root/ImpulseDenoise.slnx", '--verify-no-changes', '--no-restore', '--diagnostics', IMPORTS
