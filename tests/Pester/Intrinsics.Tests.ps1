BeforeAll { . "$PSScriptRoot/Setup.ps1" }

Describe 'Without hardware intrinsics' {
    BeforeEach { Enter-EmptyFolder }
    AfterEach {
        $env:DOTNET_EnableHWIntrinsic = $null
        Set-Location $ProjectRoot
    }

    It 'Fast and Auto decide the same, and repair to within one level' {
        $Clean | Add-ImpulseNoise 0.5 -Seed 1 | Export-Image in/dense.png
        $Clean | Add-ImpulseNoise 0.2 -Model RandomValued -Seed 1 | Export-Image in/random.png
        New-TestImage -Channels 3 | Add-ImpulseNoise 0.3 -Model Ranged -Seed 1 | Export-Image in/colour.png
        $rows = 'Fast', 'Auto' | ForEach-Object { Repair-Image in -Method $_ -Destination "on/$_" }

        $env:DOTNET_EnableHWIntrinsic = 0
        $repair = "'Fast', 'Auto' | % { (Repair-Image in -Method `$_ -Destination off/`$_).Model }"
        Invoke-NewShell "Import-Module '$Manifest'; [Numerics.Vector]::IsHardwareAccelerated; $repair" |
            Should -Be (@('False') + $rows.Model)

        foreach ($file in Get-Tree on) {
            # Only when no sample is off by more than one are the two errors equal.
            $difference = Measure-ImageQuality "off/$file" -Reference "on/$file" -Metric Mse, Mae
            $difference.Mse | Should -Be $difference.Mae -Because $file
        }
    }
}
