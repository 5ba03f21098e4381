#Requires -Version 7.4
<#
.SYNOPSIS
Builds, tests, demonstrates, benchmarks, packages, installs or trains ImpulseDenoise, or gathers its test images.

.DESCRIPTION
Each task is the script of that name in tools/build. Whatever follows the task's name is passed on to it.
With only the .NET SDK: dotnet tool exec PowerShell@7.6.10 --yes -- ./build.ps1 Test

.EXAMPLE
./build.ps1 Demo -Path scans
#>
param(
    [string] $Task = 'Build'
)

$ErrorActionPreference = 'Stop'
$tasks = 'Build', 'Lint', 'Test', 'Test-Windows', 'Test-Arm', 'Test-Browser', 'Test-LineLength', 'Fuzz',
'Demo', 'Gather', 'Benchmark', 'Package', 'Install', 'Train'
$name = $tasks -eq $Task
if (-not $name) {
    throw "There is no task '$Task'. Choose from $($tasks -join ', ')."
}

& "$PSScriptRoot/tools/build/$name.ps1" @args
