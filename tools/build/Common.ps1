# What the tasks share. Dot-source it.

Set-StrictMode -Version 3
$ErrorActionPreference = 'Stop'

$Root = [IO.Path]::GetFullPath("$PSScriptRoot/../..")
$Artifacts = Join-Path $Root artifacts
$CoreTests = "$Root/tests/ImpulseDenoise.Core.Tests"

# The PowerShell that comes as a .NET tool has no executable of its own.
$ThisShell = @('dotnet', (Join-Path $PSHOME pwsh.dll))
if ([IO.Path]::GetDirectoryName([Environment]::ProcessPath) -eq $PSHOME) { $ThisShell = @([Environment]::ProcessPath) }

function Invoke-Native {
    param([string[]] $CommandLine)

    & $CommandLine[0] @($CommandLine | Select-Object -Skip 1)
    if ($LASTEXITCODE) { throw "Exit code $LASTEXITCODE from: $CommandLine" }
}

# A process that has imported the module keeps its files open, so whatever imports it runs in a child.
function Invoke-InChildShell {
    param([string] $Script, [string[]] $ArgumentList = @(), [string[]] $Shell = $ThisShell)

    Invoke-Native ($Shell + @('-NoProfile', '-NonInteractive', '-File', $Script) + $ArgumentList)
}

function Reset-Folder {
    param([string] $Path)

    if (Test-Path -LiteralPath $Path) { Remove-Item -LiteralPath $Path -Recurse -Force }
    $null = [IO.Directory]::CreateDirectory($Path)
}

# Where NuGet keeps the packages, Pester among them, once the tests' project is restored.
function Get-PackageFolder {
    dotnet msbuild $CoreTests -getProperty:NuGetPackageRoot
}

function Assert-Count {
    param([hashtable] $Count)

    "$($Count.Passed) passed, $($Count.Failed) failed$(if ($Count.Skipped) { ", $($Count.Skipped) skipped" })"
    if ($Count.Failed -or -not $Count.Passed) { throw 'The tests did not pass.' }
}
