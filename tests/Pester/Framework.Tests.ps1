BeforeDiscovery {
    $canRun = ($IsWindows -or (Get-Command mono -ErrorAction Ignore)) -and (Test-Path "$PSScriptRoot/../../bin/net472")
}

BeforeAll { . "$PSScriptRoot/Setup.ps1" }

Describe 'The Windows PowerShell build' {
    BeforeEach { Enter-EmptyFolder }
    AfterEach { Set-Location $ProjectRoot }

    It 'loads, and repairs as the main build does (needs Windows or Mono, and a full build)' -Skip:(-not $canRun) {
        $colour = New-TestImage -Channels 3 | Add-ImpulseNoise 0.2 -Seed 1
        'png', 'tif', 'jpg', 'bmp', 'webp', 'tga', 'ppm' | ForEach-Object { $colour | Export-Image "in/colour.$_" -WarningAction Ignore }
        $Clean | Add-ImpulseNoise 0.3 -Model RandomValued -Seed 1 | Export-Image in/grey.gif
        $Clean | Add-ImpulseNoise 0.3 -Seed 1 | Export-Image in/fax.pbm -WarningAction Ignore | Export-Image in/fax.tif
        $methods = 'Auto', 'Fast', 'Ttsd', 'Dbcwmf', 'Atirf', 'FonSon', 'Region', 'Median'
        $command = @(if (-not $IsWindows) { 'mono' }; "$ProjectRoot/artifacts/bin/FrameworkHost/release/FrameworkHost.exe")

        $cmdlets = & $command[0] @($command | Select-Object -Skip 1) "$ProjectRoot/bin/net472" "$PWD/in" "$PWD/framework" @methods

        $LASTEXITCODE, $cmdlets | Should -Be 0, (Get-Command -Module ImpulseDenoise).Count
        foreach ($method in $methods) {
            $scores = Repair-Image in -Method $method -Destination $method -WarningAction Ignore |
                Measure-ImageQuality -Reference "framework/$method" -Metric Mse
            $scores.Count | Should -Be 10

            # Floating-point sums differ in their last digit, which now and then rounds a sample the other way.
            $scores.Mse | Should -BeLessOrEqual $(if ($method -in 'Auto', 'Fast') { 0.05 } else { 0 }) -Because $method
        }
    }
}
