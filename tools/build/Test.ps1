# Runs the linter, the engine's tests and the cmdlets' tests (in this PowerShell and in 7.4), and ends with the count of all.
param(
    [ValidateSet('Lint', 'Core', 'Pester', 'Pester74')] [string[]] $Only = @('Lint', 'Core', 'Pester', 'Pester74'),

    # Pester files to run, without '.Tests.ps1'.
    [string[]] $Name = '*',

    # One framework and no analyzers.
    [switch] $Quick,

    # Tests what Build -All last built.
    [switch] $NoBuild,

    [switch] $NoLint
)

. "$PSScriptRoot/Common.ps1"

$results = "$Artifacts/test-results"
$total = @{ Passed = 0; Failed = 0; Skipped = 0 }
$unitTests = Get-ChildItem -LiteralPath "$Root/tests" -Directory -Filter *.Tests
$powerShell74 = "$Root/tools/PowerShell74"

function Invoke-UnitTests {
    param([string] $Run, [string] $Project, [string[]] $ArgumentList = @())

    dotnet test $Project -c Release --no-build --nologo --logger "trx;LogFileName=$Run.trx" --results-directory $results @ArgumentList
    $crashed = [int][bool]$LASTEXITCODE
    $counters = ([xml][IO.File]::ReadAllText("$results/$Run.trx")).TestRun.ResultSummary.Counters
    $total.Passed += $counters.passed
    $total.Failed += [Math]::Max([int]$counters.failed, $crashed)
    $total.Skipped += $counters.total - $counters.executed
}

function Invoke-CmdletTests {
    param([string] $Run, [string[]] $Shell)

    $arguments = '-Packages', (Get-PackageFolder), "-Name:$($Name -join ',')", '-Summary', "$results/$Run.json"
    Invoke-InChildShell "$PSScriptRoot/Invoke-Pester.ps1" $arguments -Shell $Shell
    $summary = [IO.File]::ReadAllText("$results/$Run.json") | ConvertFrom-Json
    foreach ($count in 'Passed', 'Failed', 'Skipped') { $total[$count] += $summary.$count }
}

Reset-Folder $results
if (-not $NoBuild) {
    & "$PSScriptRoot/Build.ps1" -Quick:$Quick -All:(-not $Quick)
}

if ($Quick -and -not $NoBuild) {
    foreach ($project in @($unitTests.FullName; if ('Pester74' -in $Only) { $powerShell74 })) {
        Invoke-Native dotnet, build, $project, '-c', Release, '-v', quiet, '--nologo', '-p:Quick=true'
    }
}

if ('Lint' -in $Only -and -not $NoLint) {
    & "$PSScriptRoot/Lint.ps1"
}

if ('Core' -in $Only) {
    foreach ($project in $unitTests) { Invoke-UnitTests $project.Name $project.FullName }
    Invoke-UnitTests without-intrinsics $CoreTests '--filter', 'Category=Vector', '-e', 'DOTNET_EnableHWIntrinsic=0'
}

if ('Pester' -in $Only) {
    Invoke-CmdletTests pester $ThisShell
}

if ('Pester74' -in $Only) {
    Invoke-CmdletTests pester-7.4 (Join-Path (dotnet msbuild $powerShell74 -p:Configuration=Release -getProperty:TargetDir) pwsh)
}

Assert-Count $total
