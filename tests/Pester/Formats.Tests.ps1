BeforeAll {
    . $PSScriptRoot/Setup.ps1

    function Get-Warning { $input | Where-Object { $_ -is [Management.Automation.WarningRecord] } | ForEach-Object Message }

    function Write-Bytes([string] $Path, [byte[]] $Bytes) { [IO.File]::WriteAllBytes((Join-Path $PWD.ProviderPath $Path), $Bytes) }

    # One uncompressed strip of a flat 64x64 mosaic, with a stuck site at column 20 of row 10.
    function New-DngFile([string] $Path) {
        $tags = @(
            @(256, 4, 1, 64), @(257, 4, 1, 64), @(258, 3, 1, 16), @(259, 3, 1, 1), @(262, 3, 1, 32803), @(273, 4, 1, 8), @(279, 4, 1, 8192),
            @(33421, 3, 2, 0x20002), @(33422, 1, 4, 0x2010100), @(50706, 1, 4, 0x401))
        $stream = [IO.MemoryStream]::new()
        $writer = [IO.BinaryWriter]::new($stream)
        $writer.Write([byte[]](73, 73, 42, 0))
        $writer.Write([uint32]8200)
        foreach ($i in 0..4095) { $writer.Write([uint16]$(if ($i -eq 660) { 65535 } else { 1000 + 2000 * ($i % 2) })) }
        $writer.Write([uint16]$tags.Count)
        foreach ($tag in $tags) {
            $tag[0, 1] | ForEach-Object { $writer.Write([uint16]$_) }
            $tag[2, 3] | ForEach-Object { $writer.Write([uint32]$_) }
        }
        $writer.Write([uint32]0)
        Write-Bytes $Path $stream.ToArray()
    }
}

Describe 'Files that a walk meets' {
    BeforeEach {
        Enter-EmptyFolder
        New-NoisyFile in/a.png, in/b.fits.gz
        New-DngFile in/c.dng
    }
    AfterEach { Set-Location $ProjectRoot }

    It 'counts those that it cannot read in one warning, by format' {
        Write-Bytes in/d.heic ([byte[]](0, 0, 0, 16) + [Text.Encoding]::ASCII.GetBytes('ftypheic0000'))
        'FUJIFILMCCD-RAW' | Set-Content in/e.raf, in/misnamed.bin
        'not a picture' | Set-Content in/notes.txt, in/f.fits.bz2

        $warnings = @(Import-Image in -ErrorAction Stop 3>&1 | Get-Warning)

        $warnings.Count | Should -Be 1
        $warnings[0] | Should -BeLike '*4 files*1 HEIC*2 camera raw*1 FITS packed as .bz2*'
        Import-Image in -Include *.png 3>&1 | Get-Warning | Should -BeNullOrEmpty
    }

    It 'leaves packed FITS and DNG in place until they are asked for' {
        $before = Get-Hash in/b.fits.gz
        $original = Get-Hash in/c.dng

        Repair-Image in -InPlace -Force 3>&1 | Get-Warning | Should -BeLike '*2 PDF, FITS or DNG files*'
        Get-Hash in/b.fits.gz | Should -Be $before
        $rows = Repair-Image in -Include *.fits*, *.dng -Method Dbcwmf -InPlace -Backup -Force

        $rows.Status | Should -Be Repaired, Repaired
        (Import-Image in/c.dng).GetSample(20, 10) | Should -Be 1000
        (Get-Content in/b.fits.gz -AsByteStream -TotalCount 2) | Should -Be 0x1F, 0x8B
        $null = $rows | Undo-ImageRepair -ErrorAction Stop
        (Get-Hash in/b.fits.gz), (Get-Hash in/c.dng) | Should -Be $before, $original
    }

    It 'keeps their names in a destination, and replaces both extensions for another format' {
        $null = Repair-Image in -Destination same -ErrorAction Stop
        $null = Repair-Image in -Destination other -Format Tiff -ErrorAction Stop -WarningAction SilentlyContinue

        Get-Tree same | Should -Be a.png, b.fits.gz, c.dng
        Get-Tree other | Should -Be a.tif, b.tif, c.tif
    }
}

Describe 'A FITS array that is not known to be a picture' {
    BeforeEach { Enter-EmptyFolder }
    AfterEach { Set-Location $ProjectRoot }

    It 'is copied with a warning, and repaired when it is asked for' {
        New-NoisyFile a.fits
        $text = [Text.Encoding]::Latin1.GetString((Get-Content a.fits -AsByteStream -Raw))
        Write-Bytes a.fits ([Text.Encoding]::Latin1.GetBytes($text.Replace("ROWORDER= 'TOP-DOWN'", "CTYPE1  = 'WAVE    '")))

        Repair-Image a.fits -Destination left 3>&1 | Get-Warning | Should -BeLike '*primary array*spectra*-FitsExtension*'

        Get-Hash left/a.fits | Should -Be (Get-Hash a.fits)
        (Repair-Image a.fits -Destination asked -FitsExtension 0).Status | Should -Be Repaired
    }
}
