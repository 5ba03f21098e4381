BeforeAll { . "$PSScriptRoot/Setup.ps1" }

Describe 'Input' {
    BeforeEach { Enter-EmptyFolder }
    AfterEach { Set-Location $ProjectRoot }

    It 'comes from <Way>' -ForEach @(
        @{ Way = 'a position'; Read = { Import-Image 'in/a [1].PNG' } }
        @{ Way = '-Path'; Read = { Import-Image -Path 'in/a [1].PNG' } }
        @{ Way = 'an escaped -Path'; Read = { Import-Image -Path 'in/a `[1`].PNG' } }
        @{ Way = '-LiteralPath'; Read = { Import-Image -LiteralPath './in/a [1].PNG' } }
        @{ Way = 'a wildcard'; Read = { Import-Image in/a* } }
        @{ Way = 'a recursive wildcard'; Read = { Import-Image *.png -Recurse } }
        @{ Way = 'a folder'; Read = { Import-Image in } }
        @{ Way = 'a piped file'; Read = { Get-ChildItem in | Import-Image } }
        @{ Way = 'a piped string'; Read = { 'in/a [1].PNG' | Import-Image } }
        @{ Way = 'a CSV row'; Read = { "Note, path `nx,in/a [1].PNG `n," | ConvertFrom-Csv | Import-Image } }
        @{ Way = 'TestDrive:'; Read = { Import-Image "TestDrive:/$(Split-Path $PWD -Leaf)/in/a [1].PNG" } }
    ) {
        New-NoisyFile 'in/a [1].PNG'
        $ErrorActionPreference = 'Stop'

        $image = & $Read

        $image | Should -BeOfType ImpulseDenoise.Imaging.RasterImage
        $image.Name, $image.Width, $image.Height, $image.Channels, $image.BitDepth, $image.FrameCount |
            Should -Be 'a [1].PNG', 48, 40, 1, 8, 1
        $image.Path | Should -Be (Join-Path $PWD in 'a [1].PNG')
    }

    It 'reports <Id> for <File>, naming it, and goes on' -ForEach @(
        @{ File = 'missing.png'; Id = 'PathNotFound' }
        @{ File = 'none*.png'; Id = 'PathNotFound' }
        @{ File = 'nodrive:/a.png'; Id = 'PathNotFound' }
        @{ File = 'text.png'; Id = 'NotAnImage' }
        @{ File = 'empty.png'; Id = 'NotAnImage' }
        @{ File = 'cut.png'; Id = 'CorruptImage' }
        @{ File = 'env:PATH'; Id = 'InvalidInput' }
    ) {
        New-NoisyFile good.png
        Set-Content text.png 'not a picture'
        $null = New-Item empty.png
        Get-Content good.png -AsByteStream -TotalCount 200 | Set-Content cut.png -AsByteStream

        $output = Import-Image good.png, $File, good.png 2>&1

        $output.Count | Should -Be 3
        Get-ErrorId $output[1] | Should -Be $Id
        "$($output[1])" | Should -BeLike "*$File': ?*"
    }

    It 'refuses an image past <Limit>' -ForEach @(@{ Limit = 'MaxPixels' }, @{ Limit = 'MaxDecodedBytes' }) {
        New-NoisyFile a.png
        $low, $high = @{ $Limit = 1000 }, @{ $Limit = 100000 }

        { Import-Image a.png @low -ErrorAction Stop } | Should -Throw "*$Limit*" -ErrorId 'LimitExceeded,*'
        (Import-Image a.png @high).Width | Should -Be 48
    }

    It 'says which columns a row without a Path has' {
        { 'Path;Note', 'a.png;x' | ConvertFrom-Csv | Import-Image -ErrorAction Stop } | Should -Throw "*'Path;Note'*-Delimiter*"
    }

    It 'is required' {
        { Repair-Image } | Should -Throw -ErrorId 'InvalidParameter,*'
    }

    It 'keeps escape sequences in names from the terminal' -Skip:$IsWindows {
        New-NoisyFile "a`e[2Jb.png"

        Import-Image *.png | Out-String | Should -BeLike '*a[?]`[2Jb.png*'
        "$(Import-Image -LiteralPath "x`e[2J.png" 2>&1)" | Should -Not -Match "`e"
    }
}
