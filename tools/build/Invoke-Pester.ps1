# Runs tests/Pester in this process, with the pinned Pester, and writes the counts as JSON.
param(
    [Parameter(Mandatory)] [string] $Packages,

    # Patterns for the files' names, without '.Tests.ps1', separated by commas.
    [Parameter(Mandatory)] [string] $Name,

    [Parameter(Mandatory)] [string] $Summary,

    # Names of files to leave out, separated by commas.
    [string] $Except = '',

    # Tests with this tag are counted as skipped.
    [string] $SkipTag = '',

    [string] $Folder = "$PSScriptRoot/../../tests/Pester"
)

$env:NUGET_PACKAGES = $Packages
$ProgressPreference = 'SilentlyContinue'
Import-Module "$Packages/pester/5.9.1/tools/Pester.psd1" -ErrorAction Stop
$platform = [Runtime.InteropServices.RuntimeInformation]::RuntimeIdentifier
"PowerShell $($PSVersionTable.PSVersion) on .NET $([Environment]::Version), $platform"

$files = foreach ($pattern in $Name.Split(',')) {
    $matching = Get-ChildItem -LiteralPath $Folder | Where-Object Name -Like "$pattern.Tests.ps1"
    if (-not $matching) { throw "There is no test file '$pattern.Tests.ps1'." }
    ($matching | Where-Object { $_.Name.Split('.')[0] -notin $Except.Split(',') }).FullName
}

$filter = if ($SkipTag) { @{ ExcludeTagFilter = $SkipTag } } else { @{} }
$run = Invoke-Pester -Path ($files | Where-Object { $_ } | Select-Object -Unique) -PassThru @filter
@{
    Passed  = $run.PassedCount
    Failed  = $run.FailedCount + $run.FailedBlocksCount + $run.FailedContainersCount
    Skipped = $run.SkippedCount + $run.NotRunCount
} | ConvertTo-Json | Set-Content -LiteralPath $Summary
exit 0
