# Clicks through the review page in Chromium. On Debian it needs the packages chromium and chromium-driver.
param(
    # Files of tests/Browser to run, without '.Tests.ps1'.
    [string[]] $Name = '*',

    # Tests the module as it was last built.
    [switch] $NoBuild
)

. "$PSScriptRoot/Common.ps1"

foreach ($program in 'chromium', 'chromedriver') {
    if (-not (Get-Command $program -ErrorAction Ignore)) { throw "There is no $program. Install chromium and chromium-driver." }
}

if (-not $NoBuild) { & "$PSScriptRoot/Build.ps1" -Quick }
$tests, $results = "$Root/tests/Browser", "$Artifacts/browser-results"
Invoke-Native dotnet, restore, $tests, '-v', quiet
Reset-Folder $results

$arguments = '-Packages', (Get-PackageFolder), "-Name:$($Name -join ',')", '-Summary', "$results/browser.json", '-Folder', $tests
Invoke-InChildShell "$PSScriptRoot/Invoke-Pester.ps1" $arguments
Assert-Count ([IO.File]::ReadAllText("$results/browser.json") | ConvertFrom-Json -AsHashtable)
