# Makes the module's Gallery package and the engine's NuGet package in artifacts/packages, and tries both.

. "$PSScriptRoot/Common.ps1"

$mostMegabytes = 25
$packages = Join-Path $Artifacts packages
$staged = Join-Path $Artifacts staged ImpulseDenoise

& "$PSScriptRoot/Build.ps1"

# Each platform's native code adds 2.4 MB; the others start a little more slowly.
foreach ($runtime in 'win-x64', 'linux-x64') { & "$PSScriptRoot/Precompile.ps1" $runtime }

& "$PSScriptRoot/Copy-Module.ps1" $staged
Reset-Folder $packages
Compress-PSResource -Path $staged -DestinationPath $packages
Invoke-Native dotnet, pack, "$Root/ImpulseDenoise.Core", '-c', Release, '-o', $packages, '-v', quiet, '--nologo'

foreach ($package in Get-ChildItem -LiteralPath $packages) {
    '{0} ({1:F1} MB)' -f $package.FullName, ($package.Length / 1e6)
    if ($package.Length -ge 1e6 * $mostMegabytes) { throw "$($package.Name) has grown past $mostMegabytes MB." }
}

Invoke-InChildShell "$PSScriptRoot/Test-Package.ps1"
