BeforeAll { . "$PSScriptRoot/Setup.ps1" }

Describe 'A bad-pixel list' {
    BeforeEach {
        Enter-EmptyFolder
        New-NoisyFile in/a.png
    }
    AfterEach { Set-Location $ProjectRoot }

    It 'written as <_> repairs what its map does' -ForEach 'camera.badpixels', 'dead.txt' {
        $map = Find-NoisyPixel in/a.png
        $list = $map | Export-Image $_

        $row = Repair-Image in/a.png -Mask $list -Destination by-list
        $null = Repair-Image in/a.png -Mask $map -Destination by-map

        @(Get-Content $_) -match '^\d+ \d+( 0)?$' | Should -HaveCount $map.Count
        $row.Status | Should -Be Repaired
        Get-Hash by-list/a.png | Should -Be (Get-Hash by-map/a.png)
    }

    It 'is not overwritten without -Force' {
        Set-Content dead.txt '1 1 0'

        Find-NoisyPixel in/a.png | Export-Image dead.txt -ErrorVariable errors -ErrorAction SilentlyContinue

        Get-ErrorId $errors | Should -Be DestinationExists
        Get-Content dead.txt | Should -Be '1 1 0'
    }

    It 'with a faulty line stops the command before any work' {
        Set-Content dead.txt '1 1', '2 two'

        { Repair-Image in -Mask dead.txt -Destination out } | Should -Throw "*dead.txt*Line 2*'2 two'*"
        'out' | Should -Not -Exist
    }

    It 'of a larger sensor is an error for that file' {
        Set-Content dead.txt '4000 1'

        $null = Repair-Image in -Mask dead.txt -Destination out -ErrorVariable errors -ErrorAction SilentlyContinue

        "$errors" | Should -BeLike '*a.png*Line 1*column 4000*'
        'out/a.png' | Should -Not -Exist
    }
}
