# Fills the current folder with the files that the examples in the help and the manual name. Needs Setup.ps1.

$photo = New-TestImage 64 64
$null = $photo | Export-Image photo.png
$null = $photo | Add-ImpulseNoise 0.1 -Seed 1 | Export-Image noisy.png
foreach ($folder in 'scans', 'archive/1998', 'archive/1999', 'originals', 'photos') { $null = New-Item $folder -ItemType Directory }
foreach ($folder in 'scans', 'archive/1998', 'archive/1999') {
    Copy-Item noisy.png "$folder/a.png"
    Copy-Item photo.png "$folder/b.png"
}

foreach ($folder in 'originals', 'photos') { 'a', 'b' | ForEach-Object { Copy-Item photo.png "$folder/$_.png" } }
$null = [ImpulseDenoise.Imaging.RasterImage]::FromSamples(3, 3, 1, [byte[]](5, 5, 5, 5, 0, 5, 5, 5, 5)) | Export-Image originals/shadow.png

$random = [Random]::new(1)
foreach ($name in 'darks/1', 'darks/2', 'darks/3', 'frames/1', 'frames/2') {
    $samples = [uint16[]](1..1024).ForEach{ 1000 + $random.Next(40) }
    $samples[300] = 30000
    $null = [ImpulseDenoise.Imaging.RasterImage]::FromSamples(32, 32, 1, $samples) | Export-Image "$name.tif"
}

$null = Import-Image noisy.png | Export-Image scan.pdf
$null = Import-Image frames/1.tif | Export-Image night/1.fits

Set-Content review.csv 'Decision,Path,Status,Suspected', 'Keep,archive/1998/a.png,Unchanged,SaltAndPepper'
