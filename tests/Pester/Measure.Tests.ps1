BeforeAll { . "$PSScriptRoot/Setup.ps1" }

Describe 'Making and measuring noise' {
    BeforeEach { Enter-EmptyFolder }
    AfterEach { Set-Location $ProjectRoot }

    It 'gives the same noise for a seed on any machine, and fresh noise without one' {
        $first = $Clean | Add-ImpulseNoise 0.1 -Seed 42 | Find-NoisyPixel -Detector Dbcwmf -AsPixel | Select-Object -First 3

        $first.ForEach{ "$($_.X),$($_.Y),$($_.Channel)=$($_.Value)" } | Should -Be '8,0,0=255', '40,0,0=255', '7,1,0=0'
        ($Clean | Add-ImpulseNoise 0.1 | Measure-ImageQuality -Reference ($Clean | Add-ImpulseNoise 0.1)).Mse | Should -BeGreaterThan 0
    }

    It 'refuses <Given>' -ForEach @(
        @{ Given = 'a percentage'; Arguments = @{ Density = 50 } }
        @{ Given = 'a model that cannot be added'; Arguments = @{ Density = 0.1; Model = 'JpegSmear' } }
    ) {
        { $Clean | Add-ImpulseNoise @Arguments } | Should -Throw -ErrorId 'ParameterArgumentValidationError,*'
    }

    It 'scores a repair with no variables' {
        $quality = $Clean | Add-ImpulseNoise -Density 0.5 -Seed 1 | Repair-Image | Measure-ImageQuality

        $quality.Psnr | Should -BeGreaterThan 40
        $quality.Ief | Should -BeGreaterThan 1000
        $quality.Ssim, $quality.Iqi, $quality.Fom | ForEach-Object { $_ | Should -BeGreaterThan 0.7 }
    }

    It 'computes only the metrics asked for' {
        $quality = $Clean | Add-ImpulseNoise 0.1 | Measure-ImageQuality -Metric psnr
        $quality.Psnr | Should -BeLessThan 20
        $quality.Ssim | Should -BeNullOrEmpty
    }

    It 'matches references by name, whatever their extension' {
        New-NoisyFile in/a.png, in/b.png
        $null = $Clean | Export-Image originals/a.tif

        $output = Repair-Image in -Destination out | Measure-ImageQuality -Reference originals -Noisy in 2>&1

        $output[0].Ief | Should -BeGreaterThan 100
        Get-ErrorId $output[1] | Should -Be ReferenceNotFound
    }

    It 'says when there is no reference, or it does not fit' {
        { $Clean | Measure-ImageQuality -ErrorAction Stop } | Should -Throw -ErrorId 'ReferenceNotFound,*'
        { $Clean | Measure-ImageQuality -Reference (New-TestImage 5 5) -ErrorAction Stop } | Should -Throw '*48x40*5x5*'
    }

    It 'returns the <_> map as an image' -ForEach Ssim, Iqi {
        $map = Measure-ImageQuality $Clean -Reference $Clean -Map $_ | Export-Image map.tif | Import-Image
        $map.BitDepth, $map.Width, $map.GetSample(9, 9) | Should -Be 32, 48, 1
    }

    It 'scores a detection against remembered or saved truth' {
        $noisy = $Clean | Add-ImpulseNoise 0.2 -Model Ranged -Seed 1
        $null = $noisy | Find-NoisyPixel -Detector Ttsd | Export-Image truth.png

        ($noisy | Find-NoisyPixel -Detector Ttsd | Measure-NoiseDetection).Recall | Should -Be 1
        $score = $noisy | Find-NoisyPixel -Detector Dbcwmf | Measure-NoiseDetection -Truth truth.png
        [Math]::Round($score.Mdr * 4), $score.FalseAlarms, $score.Precision | Should -Be 3, 0, 1
        (Measure-NoiseDetection truth.png -Truth $noisy).Missed | Should -Be 0
    }

    It 'names the model and density, and explains them' {
        $verbose, $estimate = $Clean | Add-ImpulseNoise 0.3 -Seed 1 | Measure-ImpulseNoise -Verbose 4>&1

        $estimate.Model | Should -Be SaltAndPepper
        [Math]::Abs($estimate.Density - 0.3) | Should -BeLessThan 0.03
        "$verbose" | Should -Match ([regex]::Escape($estimate.Reason))
        ($Clean | Measure-ImpulseNoise).Model | Should -Be None
    }

    It 'hands an image in memory on through an estimate' {
        ($Clean | Add-ImpulseNoise 0.3 -Seed 1 | Measure-ImpulseNoise | Repair-Image | Measure-ImageQuality).Psnr | Should -BeGreaterThan 40
    }

    It 'obeys -Polarity' {
        ($Clean | Add-ImpulseNoise 0.1 -Seed 1 | Find-NoisyPixel -Polarity Dark -AsPixel).Value | Sort-Object -Unique | Should -Be 0
    }

    It 'trains FonSon thresholds that can be saved and used' {
        $dark = [ImpulseDenoise.Imaging.RasterImage]::FromSamples(3, 3, 1, [byte[]](25, 25, 25, 25, 0, 25, 25, 25, 25))
        $saved = $dark | Measure-FonSonThreshold | ConvertTo-Json | ConvertFrom-Json

        $saved.Hdv, $saved.Hmv | Should -Be 30, 26
        (Find-NoisyPixel $dark -Detector FonSon).Count | Should -Be 1
        (Find-NoisyPixel $dark -Detector FonSon -Parameter $saved).Count | Should -Be 0
    }
}
