BeforeAll { . "$PSScriptRoot/Setup.ps1" }

Describe 'Work spread by PowerShell' {
    BeforeEach {
        Enter-EmptyFolder
        New-NoisyFile (1..8).ForEach{ "in/$_.png" }
        $expected = Repair-Image in/1.png -Destination expected
    }
    AfterEach { Set-Location $ProjectRoot }

    It 'gives the same files in ForEach-Object -Parallel' {
        $rows = Get-ChildItem in | ForEach-Object -ThrottleLimit 4 -Parallel {
            Import-Module $using:Manifest
            $_ | Repair-Image -Destination out
        }

        $rows.Count | Should -Be 8
        $rows.Destination | ForEach-Object { Get-Hash $_ | Should -Be (Get-Hash $expected.Destination) }
    }

    It 'returns whole rows from Start-Job' {
        $row = Start-Job { Import-Module $using:Manifest; Repair-Image in/1.png -Destination out } | Receive-Job -Wait -AutoRemoveJob

        $row.Status, $row.Model, $row.Density, $row.PixelsChanged |
            Should -Be Repaired, SaltAndPepper, $expected.Density, $expected.PixelsChanged
        $row.Elapsed | Should -BeOfType timespan
        ($row | Measure-ImageQuality -Reference $expected.Destination).Mse | Should -Be 0
    }
}
