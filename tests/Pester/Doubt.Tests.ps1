BeforeAll {
    . "$PSScriptRoot/Setup.ps1"

    # Grain with one white column, which may be a sensor's fault or a line that was drawn.
    $side, $column, $random = 200, 61, [Random]::new(1)
    $samples = [byte[]](0..($side * $side - 1)).ForEach{ if ($_ % $side -eq $column) { 255 } else { 100 + $random.Next(9) } }
    $doubtful = [ImpulseDenoise.Imaging.RasterImage]::FromSamples($side, $side, 1, $samples)
}

Describe 'A file in doubt' {
    BeforeEach {
        Enter-EmptyFolder
        $null = 'in/a.png', 'in/b.png' | ForEach-Object { $doubtful | Export-Image $_ }
        New-NoisyFile in/noisy.png
        $original = Get-Hash in/a.png
        $quietly = @{ WarningVariable = 'warnings'; WarningAction = 'SilentlyContinue' }
    }
    AfterEach { Set-Location $ProjectRoot }

    It 'is left as it is, with a row that says so and one warning, by <Command>' -ForEach @(
        @{ Command = 'Measure-ImpulseNoise'; Options = @{} }
        @{ Command = 'Repair-Image'; Options = @{ Destination = 'out' } }
        @{ Command = 'Repair-Image'; Options = @{ InPlace = $true; Force = $true } }
        @{ Command = 'Repair-Image'; Options = @{ InPlace = $true; Force = $true; Method = 'Fast' } }
    ) {
        $row, $null, $sure = & $Command in @Options @quietly

        $row.Model, $row.Density, $row.Suspected | Should -Be None, 0, Mixed
        $row.Confidence | Should -BeGreaterThan 0
        $row.Confidence | Should -BeLessThan $sure.Confidence
        $row.Reason | Should -Not -BeNullOrEmpty
        $sure.Model, $sure.Suspected | Should -Be SaltAndPepper, None
        Get-Hash ($row.Destination ?? $row.Path) | Should -Be $original
        $warnings.Count | Should -Be 1
        "$warnings" | Should -BeLike '2 files are in doubt*-IncludeSuspected*'
    }

    It 'is marked in the table, and in a warning where no row is made' {
        Measure-ImpulseNoise in/a.png @quietly | Out-String | Should -Match 'Mixed\?'
        (Find-NoisyPixel in/a.png @quietly).Count | Should -Be 0
        "$warnings" | Should -BeLike '1 file is in doubt*'
    }

    It 'is repaired with -IncludeSuspected, without a warning' {
        $row = Repair-Image in/a.png -IncludeSuspected -Destination out @quietly

        $row.Status, $row.Model, $row.PixelsChanged | Should -Be Repaired, Mixed, $side
        (Find-NoisyPixel in/a.png -IncludeSuspected -AsPixel).X | Select-Object -Unique | Should -Be $column
        $warnings | Should -BeNullOrEmpty
    }

    It 'comes first in a report, with what a repair would do' {
        $page = Repair-Image in -Destination out @quietly | Export-DenoiseReport page.html | Get-Content -Raw

        [regex]::Matches($page, 'data-outcome="(.+?)"').ForEach{ $_.Groups[1].Value } | Should -Be 'In doubt', 'In doubt', Repaired
        $page | Should -Match '<figcaption>If repaired'
    }

    It 'gives the nightly job the exit code 2' {
        $recipes = Get-Content -LiteralPath "$ProjectRoot/docs/recipes.md" -Raw
        Set-Content nightly.ps1 ([regex]::Match($recipes, '(?ms)^#Requires .+?(?=^```)').Value)

        ./nightly.ps1 -Source in 3>$null

        $LASTEXITCODE | Should -Be 2
    }
}

Describe 'Add-ImpulseNoise -Model <_>' -ForEach HotPixels, Speckle, Mixed {
    It 'hits about the share asked for, the same for one seed' {
        $model, $picture = $_, (New-TestImage 128 128)
        $noisy, $again, $other = 1, 1, 2 | ForEach-Object { $picture | Add-ImpulseNoise 0.05 -Model $model -Seed $_ }

        $hit = ($picture | Find-NoisyPixel -Detector Extreme | Measure-NoiseDetection -Truth $noisy).Missed / (128 * 128)
        $hit | Should -BeGreaterThan 0.035
        $hit | Should -BeLessThan 0.065
        ($again | Measure-ImageQuality -Reference $noisy -Metric Mse).Mse | Should -Be 0
        ($other | Measure-ImageQuality -Reference $noisy -Metric Mse).Mse | Should -BeGreaterThan 0
    }
}
