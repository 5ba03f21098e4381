# Runs the cmdlets' tests in the Windows build of PowerShell, under Wine on x64 Linux.
param(
    # Pester files to run, without '.Tests.ps1'.
    [string[]] $Name = '*',

    # Files to leave out. Wine has no .NET Framework, and the others are slow there and do not test how files are handled.
    [string[]] $Except = @('Framework', 'Help', 'Intrinsics', 'Compare-DenoiseMethod', 'Show-Image'),

    # Tests the module as it was last built.
    [switch] $NoBuild
)

. "$PSScriptRoot/Emulation.ps1"

function ConvertTo-WinePath {
    param([string] $Path)

    'Z:' + $Path.TrimEnd('/').Replace('/', '\')
}

function ConvertTo-ShellWord {
    param([string] $Text)

    "'" + $Text.Replace("'", "'\''") + "'"
}

# Wine can make neither symbolic links nor junctions.
$needsLinks = 'Link'

$terminalCodes = '\e\[[?\d;]*[a-zA-Z]|\e\].*?\a|\r'

Assert-Program wine 'wine wine64'
$powerShell = Join-Path (Get-PowerShellFolder win) pwsh.exe
$summary = Initialize-EmulatedRun windows -Build (-not $NoBuild)
$dotnetRoot = Install-Runtime win-x64 Microsoft.NETCore.App, Microsoft.WindowsDesktop.App

# Wine's drive Z: links to the root folder, which no tool that walks the checkout should follow.
$prefix = [IO.Directory]::CreateTempSubdirectory('impulsedenoise-wine').FullName
$environment = (Get-EmulatedEnvironment Wine (ConvertTo-WinePath $dotnetRoot)) + "WINEPREFIX=$prefix", 'WINEDEBUG=-all', 'LC_ALL=C.UTF-8'
try {
    # Without the overrides, Wine would offer to download its own Mono and Gecko.
    Invoke-Native ($environment + 'WINEDLLOVERRIDES=mscoree,mshtml=', 'wine', 'wineboot', '--init')
    Invoke-Native ($environment + 'wine', 'winecfg', '-v', 'win10')
    $command = 'wine', $powerShell, '-NoProfile', '-NonInteractive', '-ExecutionPolicy', 'Bypass',
    '-File', (ConvertTo-WinePath "$PSScriptRoot/Invoke-Pester.ps1"), '-Packages', (ConvertTo-WinePath (Get-PackageFolder)),
    "-Name:$($Name -join ',')", '-Summary', (ConvertTo-WinePath $summary), '-SkipTag', $needsLinks
    if ($Except) { $command += "-Except:$($Except -join ',')" }

    # PowerShell under Wine prints nothing unless it has a terminal, which script gives it.
    $line = "stty cols 250; $($command | ForEach-Object { ConvertTo-ShellWord $_ })"
    $null | & $environment[0] @($environment | Select-Object -Skip 1) script -qec $line /dev/null |
        ForEach-Object { $_ -replace $terminalCodes } |
        Where-Object { $_.Trim() -and $_ -notlike '*volume label and serial are not available*' }
}
finally {
    env "WINEPREFIX=$prefix" wineserver --kill
    env "WINEPREFIX=$prefix" wineserver --wait
    [IO.Directory]::Delete($prefix, $true)
}

Assert-Passed $summary
