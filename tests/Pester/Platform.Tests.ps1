# Small enough to run under emulation, and so the default of the task Test-Arm.

BeforeAll {
    . "$PSScriptRoot/Setup.ps1"

    # A ramp from black to white, flat at both ends, at a width that is no multiple of a vector.
    $levels = foreach ($y in 0..34) { foreach ($x in 0..66) { [Math]::Clamp(5 * $x + 2 * $y - 70, 0, 255) } }
    $ramp = [ImpulseDenoise.Imaging.RasterImage]::FromSamples(67, 35, 1, [byte[]]$levels)
    $noisyRamp = $ramp | Add-ImpulseNoise 0.3 -Seed 1
}

Describe 'On every processor and system' {
    BeforeEach { Enter-EmptyFolder }
    AfterEach { Set-Location $ProjectRoot }

    It '<Method> gives the same samples as release 0.1.0 on x64 Linux' -ForEach @(
        @{ Method = 'Median'; Hash = 'F232CD1627FDD2A1' }
        @{ Method = 'Ttsd'; Hash = 'BE81E7EA13992E8C' }
        @{ Method = 'Dbcwmf'; Hash = 'C2FB9CBD6E3E3B4B' }
        @{ Method = 'Atirf'; Hash = '5FC2F6314B2A2725' }
        @{ Method = 'FonSon'; Hash = '2D4BCE2F73364719' }
        @{ Method = 'Region'; Hash = 'D641230E077727F8' }
    ) {
        $file = $noisyRamp | Repair-Image -Method $Method | Export-Image repaired.pgm

        Get-Hash $file | Should -BeLike "$Hash*"
    }

    It '<_> repairs' -ForEach 'Fast', 'Auto' {
        $quality = $Clean | Add-ImpulseNoise 0.3 -Seed 1 | Repair-Image -Method $_ | Measure-ImageQuality -Metric Psnr

        $quality.Psnr | Should -BeGreaterThan 45
    }

    It 'a <_> file gives back its samples' -ForEach 'png', 'tif', 'bmp' {
        $file = $noisyRamp | Export-Image "ramp.$_"

        (Measure-ImageQuality $file -Reference $noisyRamp -Metric Mse).Mse | Should -Be 0
    }

    It 'a repair in place keeps a backup' {
        New-NoisyFile scan.png
        $original = Get-Hash scan.png

        $null = Repair-Image scan.png -Method Median -InPlace -Backup -Confirm:$false

        Get-Hash scan.png.bak | Should -Be $original
        Get-Hash scan.png | Should -Not -Be $original
    }
}
