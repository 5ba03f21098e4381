BeforeAll {
    . "$PSScriptRoot/Setup.ps1"

    $random = [Random]::new(1)

    # Grain, a hot pixel at (12, 9), a dead one at (20, 20), and a hit of radiation that moves from frame to frame.
    function New-Frame([int] $Number, [int] $SiteStep = 0) {
        $samples = [uint16[]](0..1023).ForEach{ 4000 + $SiteStep * ($_ % 2 + 2 * (($_ -shr 5) % 2)) + $random.Next(40) }
        $samples[300], $samples[660], $samples[100 + 70 * $Number] = ($samples[300] + 5000), 0, 60000
        [ImpulseDenoise.Imaging.RasterImage]::FromSamples(32, 32, 1, $samples)
    }
}

Describe 'Find-DefectivePixel' {
    BeforeEach { Enter-EmptyFolder }
    AfterEach { Set-Location $ProjectRoot }

    It 'maps what is bad in every frame of <Kind>, as a PNG that repairs just that' -ForEach @(
        @{ Kind = 'a stack'; SiteStep = 0 }
        @{ Kind = 'a raw mosaic'; SiteStep = 6000 }
    ) {
        $bayer = $SiteStep -gt 0
        $mask = 1..5 | ForEach-Object { New-Frame $_ $SiteStep } | Find-DefectivePixel -Bayer:$bayer | Export-Image defects.png

        (Get-Content $mask -AsByteStream -TotalCount 2)[1] | Should -Be ([byte][char]'P')
        ($mask | Find-NoisyPixel -Detector Extreme -AsPixel | Where-Object Value).ForEach{ "$($_.X),$($_.Y)" } | Should -Be '12,9', '20,20'
        $repaired = New-Frame 6 $SiteStep | Repair-Image -Mask defects.png -Bayer:$bayer
        [Math]::Abs($repaired.GetSample(20, 20) - 4020) | Should -BeLessThan 60
        $repaired.GetSample(8, 16) | Should -Be 60000
    }

    It 'passes over a frame of another size with an error' {
        $failure, $map = (New-Frame 1), $Clean, (New-Frame 2) | Find-DefectivePixel -Polarity Dark 2>&1

        "$failure" | Should -BeLike '*48x40*32x32*'
        $map.Count | Should -Be 1
    }
}
