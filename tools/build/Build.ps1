# Leaves Import-Module ./ImpulseDenoise.psd1 working.
param(
    # Only the PowerShell 7 build, without analyzers or native code.
    [switch] $Quick,

    # The tests and the tools too.
    [switch] $All
)

. "$PSScriptRoot/Common.ps1"

$project = if ($All) { "$Root/ImpulseDenoise.slnx" } else { "$Root/ImpulseDenoise.Module" }
Invoke-Native dotnet, build, $project, '-c', Release, '-v', quiet, '--nologo', "-p:Quick=$($Quick.IsPresent)"
Reset-Folder "$Root/bin"
foreach ($framework in $(if ($Quick) { 'net8.0' } else { 'net8.0', 'net472' })) {
    Reset-Folder "$Root/bin/$framework"
    Get-ChildItem -LiteralPath "$Artifacts/bin/ImpulseDenoise.Module/release_$framework" -Filter *.dll | Copy-Item -Destination "$Root/bin/$framework"
}

if (-not $Quick) {
    try { & "$PSScriptRoot/Precompile.ps1" }
    catch { Write-Warning "The module works, but will start more slowly, as it could not be precompiled for this platform. $_" }
}

Invoke-InChildShell "$PSScriptRoot/Write-Help.ps1"
