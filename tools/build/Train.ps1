# Trains the networks and exports their weights into the source tree; run it again to resume. See docs/model-card.md.
param(
    # A Python with PyTorch. Debian's packages are seen only by its own.
    [string] $Python = $(if (Test-Path /usr/bin/python3) { '/usr/bin/python3' } else { 'python' }),

    # The folders of the training pictures, where they are not in the trainer's default places.
    [string] $Kodak,
    [string] $Wallpapers
)

. "$PSScriptRoot/Common.ps1"

# The marks network learns from generated scans, which the engine itself measures.
Invoke-Native dotnet, build, "$Root/tools/ImpulseDenoise.Benchmarks", '-c', Release, '-v', quiet, '--nologo'
Push-Location "$Root/tools/trainer"
try { Invoke-Native $Python, '-m', scans.pages, "$Artifacts/training" } finally { Pop-Location }

Invoke-Native @(
    $Python, "$Root/tools/trainer/train.py"
    if ($Kodak) { '--kodak', (Convert-Path -LiteralPath $Kodak) }
    if ($Wallpapers) { '--wallpapers', (Convert-Path -LiteralPath $Wallpapers) }
)
