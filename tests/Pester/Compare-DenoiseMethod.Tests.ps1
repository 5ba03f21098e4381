BeforeAll { . "$PSScriptRoot/Setup.ps1" }

Describe 'Compare-DenoiseMethod' {
    BeforeEach { Enter-EmptyFolder }
    AfterEach { Set-Location $ProjectRoot }

    It 'gives a row for each image, density and method, and goes on after a bad file' {
        $null = 'a.png', 'c.png' | ForEach-Object { $Clean | Export-Image $_ }
        Set-Content b.png 'not a picture'

        $rows = Get-ChildItem |
            Compare-DenoiseMethod -Method Median, dbcwmf -Density 0.25, 0.5 -Trials 2 -ErrorVariable failed -ErrorAction SilentlyContinue

        $rows.ForEach{ "$($_.Name) $($_.Density) $($_.Method)" } -join ';' | Should -Be ((
                'a', 'c' |
                    ForEach-Object { "$_.png 0.25 Median", "$_.png 0.25 Dbcwmf", "$_.png 0.5 Median", "$_.png 0.5 Dbcwmf" }) -join ';')
        Get-ErrorId $failed | Should -Be NotAnImage
    }

    It 'scores what the separate cmdlets score, averaged over the trials' {
        $noisy = 5, 6 | ForEach-Object { $Clean | Add-ImpulseNoise 0.3 -Model RandomValued -Seed $_ }
        $psnr = ($noisy | Repair-Image -Method Acwmf | Measure-ImageQuality).Psnr
        $missed = ($noisy | Find-NoisyPixel -Detector Acwmf | Measure-NoiseDetection).Missed

        $row = $Clean | Compare-DenoiseMethod -Method Acwmf -Density 0.3 -Model RandomValued -Seed 5 -Trials 2

        $row.Psnr | Should -Be (($psnr[0] + $psnr[1]) / 2)
        $row.PsnrSpread | Should -Be ([Math]::Abs($psnr[0] - $psnr[1]))
        $row.Missed | Should -Be (($missed[0] + $missed[1]) / 2)
        $row.Milliseconds | Should -BeGreaterThan 0
    }

    It 'runs every method by default' {
        ($Clean | Compare-DenoiseMethod -Density 0.2).Method | Should -Be (Get-DenoiseMethod).Name
    }

    It 'sweeps a parameter' {
        $rows = $Clean | Compare-DenoiseMethod -Method Median, Dba -Density 0.5 -Parameter @{ Window = 3, 5 }

        $rows.Parameters | Should -Be 'Window=3', 'Window=5', ''
        $rows[1].Psnr | Should -BeGreaterThan $rows[0].Psnr
    }

    It 'refuses <Given> before any work' -ForEach @(
        @{ Given = 'an unknown method'; Arguments = @{ Method = 'Nope' }; Message = "*no method named 'Nope'*" }
        @{ Given = 'an unknown parameter'; Arguments = @{ Method = 'Median'; Parameter = @{ K = 1 } }; Message = "*parameter 'K'*" }
        @{ Given = 'a percentage'; Arguments = @{ Density = 0.1, 50 }; Message = '*50*' }
    ) {
        { Compare-DenoiseMethod missing.png @Arguments } | Should -Throw $Message
    }

    It 'shows a table that fits 80 columns' {
        $Clean | Compare-DenoiseMethod -Method Median -Density 0.2 | Out-String -Width 80 |
            Should -Match 'Name +Density Method +Psnr +Ssim +Mdr +Fdr Milliseconds'
    }
}
