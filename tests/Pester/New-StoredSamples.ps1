# Freezes samples of what this version saves, in a new folder of Stored. Run it once for a release, with the module built.

$ErrorActionPreference = 'Stop'
. "$PSScriptRoot/Setup.ps1"

$stored = Join-Path $PSScriptRoot Stored (Get-Module ImpulseDenoise).Version.ToString(2)
if (Test-Path -LiteralPath $stored) { throw "'$stored' exists, and stored samples are never rewritten." }

$scratch = New-Item (Join-Path $ProjectRoot artifacts "stored-$(New-Guid)") -ItemType Directory
Push-Location -LiteralPath $scratch.FullName
try {
    foreach ($mask in Import-Image "$PSScriptRoot/Stored/0.1" -Filter *.mask.*) {
        $null = [ImpulseDenoise.Methods.NoiseMap]::FromMask($mask, $mask) | Export-Image $mask.Name
    }

    $shadow = [ImpulseDenoise.Imaging.RasterImage]::FromSamples(3, 3, 1, [byte[]](25, 25, 25, 25, 0, 25, 25, 25, 25))
    $shadow | Measure-FonSonThreshold | ConvertTo-Json | Set-Content fonson.json

    New-NoisyFile scans/speckled.png, in-place/speckled.png
    $null = $Clean | Export-Image scans/spotless.png
    Measure-ImpulseNoise scans | Export-Csv survey.csv
    Compare-DenoiseMethod scans/spotless.png -Method Median, Dbcwmf -Density 0.1, 0.5 -Seed 1 | Export-Csv comparison.csv
    $rows = @(Repair-Image scans -Destination clean -LogPath log.csv) + @(Repair-Image in-place -InPlace -Backup -Force -LogPath log.csv)
    $rows | Export-Csv repair.csv
    $rows | Export-Clixml repair.xml

    # Rows with relative paths work wherever the samples are copied to.
    foreach ($file in Get-ChildItem *.csv, *.xml) {
        $text = (Get-Content -LiteralPath $file -Raw).Replace($scratch.FullName + [IO.Path]::DirectorySeparatorChar, '').Replace('\', '/')
        Set-Content -LiteralPath $file $text -NoNewline
    }

    # What the page saves when every repair is rejected: the decision, and then the line that each entry carries.
    $page = Import-Csv repair.csv | Export-DenoiseReport page.html -Top 0 | Get-Content -Raw
    $lines = foreach ($entry in [regex]::Matches($page, 'data-line="(.+?)"')) {
        'Reject' + [Text.Encoding]::UTF8.GetString([Convert]::FromBase64String($entry.Groups[1].Value))
    }
    @([regex]::Match($page, 'data-header="(.+?)"').Groups[1].Value) + $lines | Set-Content review.csv -Encoding utf8BOM
    Remove-Item page.html
}
finally { Pop-Location }

Move-Item -LiteralPath $scratch.FullName $stored
"Stored $stored"
