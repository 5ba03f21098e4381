# Runs the cmdlets' tests in the Arm64 build of PowerShell, under qemu on x64 Linux.
param(
    # Pester files to run, without '.Tests.ps1'. Tests that start another PowerShell cannot pass unless the system runs Arm programs by itself.
    [string[]] $Name = 'Platform',

    # Tests the module as it was last built.
    [switch] $NoBuild
)

. "$PSScriptRoot/Emulation.ps1"

# .NET computes checksums with OpenSSL, of which Debian has no cross package. Lists of its own leave the system's apt as it is.
function Install-OpenSsl {
    $folder = "$Artifacts/emulation/linux-arm64/openssl"
    $libraries = "$folder/usr/lib/aarch64-linux-gnu"
    if (-not (Test-Path -LiteralPath "$libraries/libssl.so.3")) {
        Reset-Folder "$folder/lists/partial"
        $settings = 'APT::Architecture=arm64', 'APT::Architectures=arm64', 'Dir::State::status=/dev/null',
        "Dir::State::Lists=$folder/lists", "Dir::Cache=$folder"
        $apt = @('env', "--chdir=$folder", 'apt-get', '-qq') + ($settings | ForEach-Object { '-o', $_ })
        Invoke-Native ($apt + 'update') | Out-Host
        Invoke-Native ($apt + 'download', 'libssl3') | Out-Host
        Invoke-Native dpkg-deb, '--extract', (Get-ChildItem -LiteralPath $folder -Filter *.deb)[0].FullName, $folder | Out-Host
    }
    $libraries
}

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
'qemu-aarch64-static', '-cpu', 'neoverse-n1', '-L', '/usr/aarch64-linux-gnu', '-E', "LD_LIBRARY_PATH=$(Install-OpenSsl)", "$powerShell/pwsh"
Invoke-InChildShell "$PSScriptRoot/Invoke-Pester.ps1" '-Packages', (Get-PackageFolder), "-Name:$($Name -join ',')", '-Summary', $summary -Shell $shell

Assert-Passed $summary
