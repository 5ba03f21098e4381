# Runs the cmdlets' tests in the Arm64 build of PowerShell, under qemu on x64 Linux. That is some thirty times slower than native.
param(
    # Pester files to run, without '.Tests.ps1'. Tests that start another PowerShell cannot pass unless the system runs Arm programs by itself.
    [string[]] $Name = 'Platform',

    # Tests the module as it was last built.
    [switch] $NoBuild
)

. "$PSScriptRoot/Emulation.ps1"

Assert-Program qemu-aarch64-static 'qemu-user-static libc6-arm64-cross libstdc++6-arm64-cross'
$source = Get-PowerShellFolder unix
$summary = Initialize-EmulatedRun arm -Build (-not $NoBuild)
$dotnetRoot = Install-Runtime linux-arm64 Microsoft.NETCore.App

$powerShell = "$Artifacts/emulation/linux-arm64/powershell"
Reset-Folder $powerShell
Get-ChildItem -LiteralPath $source | Copy-Item -Destination $powerShell -Recurse
Copy-Item -LiteralPath "$Artifacts/bin/Emulation/release_linux-arm64/pwsh" -Destination $powerShell -Force

# The heap limit keeps .NET from reserving hundreds of gigabytes of addresses, each page of which qemu would track.
$shell = (Get-EmulatedEnvironment Qemu $dotnetRoot) + 'DOTNET_GCHeapHardLimit=0x80000000',
'qemu-aarch64-static', '-cpu', 'neoverse-n1', '-L', '/usr/aarch64-linux-gnu', "$powerShell/pwsh"
Invoke-InChildShell "$PSScriptRoot/Invoke-Pester.ps1" '-Packages', (Get-PackageFolder), "-Name:$($Name -join ',')", '-Summary', $summary -Shell $shell

Assert-Passed $summary
