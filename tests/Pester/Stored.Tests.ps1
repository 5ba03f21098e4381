BeforeAll { . "$PSScriptRoot/Setup.ps1" }

# Each folder holds what one release saved. New-StoredSamples.ps1 adds one; never rewrite one.
Describe 'What release <_> saved' -ForEach (Get-ChildItem "$PSScriptRoot/Stored").Name {
    BeforeAll { $stored = "$PSScriptRoot/Stored/$_" }

    It 'still masks the same samples: <File>' -ForEach @(
        @{ File = 'grey.mask.png'; Expected = '0:1,1,0' }
        @{ File = 'colour.mask.png'; Expected = '0:1,1,2' }
        @{ File = 'pages.mask.tif'; Expected = '0:1,1,0', '1:2,0,0' }
    ) {
        function Get-WhiteSample($Image) {
            $Image | Find-NoisyPixel -Detector Extreme -AsPixel | Where-Object Value |
                ForEach-Object { "$($_.Frame):$($_.X),$($_.Y),$($_.Channel)" }
        }

        Get-WhiteSample "$stored/$File" | Should -Be $Expected
        Get-WhiteSample (Repair-Image "$stored/$File" -Mask "$stored/$File" -Restorer Dbcwmf) | Should -BeNullOrEmpty
    }

    It 'still sets thresholds' {
        $dark = [ImpulseDenoise.Imaging.RasterImage]::FromSamples(3, 3, 1, [byte[]](25, 25, 25, 25, 0, 25, 25, 25, 25))
        (Find-NoisyPixel $dark -Detector FonSon -Parameter (Get-Content "$stored/fonson.json" -Raw | ConvertFrom-Json)).Count | Should -Be 0
    }

    It 'still makes a report: <File>' -ForEach @(
        @{ File = 'repair.csv'; Expected = 'speckled.png', 'spotless.png', 'SaltAndPepper' }
        @{ File = 'repair.xml'; Expected = 'speckled.png', 'spotless.png', 'SaltAndPepper' }
        @{ File = 'comparison.csv'; Expected = 'spotless.png', 'Median', 'Dbcwmf' }
    ) {
        $rows = if ($File -like '*.csv') { Import-Csv "$stored/$File" } else { Import-Clixml "$stored/$File" }
        $page = $rows | Export-DenoiseReport "TestDrive:/$File.html" -Force -ErrorAction Stop | Get-Content -Raw

        foreach ($text in $Expected) { $page.Contains($text) | Should -BeTrue -Because $text }
    }
}

# Release 0.1 had no survey page, review or checksums, and 0.2 no log.
Describe 'What release <_> saved beside its pictures' -ForEach @(@((Get-ChildItem "$PSScriptRoot/Stored").Name) -ne '0.1') {
    BeforeAll { $stored = "$PSScriptRoot/Stored/$_" }
    BeforeEach {
        Enter-EmptyFolder
        Copy-Item "$stored/*" . -Recurse
    }
    AfterEach { Set-Location $ProjectRoot }

    It 'still undoes a run: <File>' -ForEach @(@(
        'repair.csv', 'repair.xml', 'review.csv'
        if ($_ -ne '0.2') { 'log.csv' }
    ) | ForEach-Object { @{ File = $_ } }) {
        $rows = if ($File -like '*.csv') { Import-Csv $File } else { Import-Clixml $File }

        ($rows | Undo-ImageRepair -ErrorAction Stop).Count | Should -Be 2

        (Get-Hash clean/speckled.png), (Get-Hash in-place/speckled.png) | Should -Be (@(Get-Hash scans/speckled.png) * 2)
    }

    It 'still makes a survey' {
        Import-Csv survey.csv | Export-DenoiseReport page.html -ErrorAction Stop | Get-Content -Raw |
            Should -Match '(?s)<dt>Noisy</dt>\s*<dd>1</dd>.*<dt>Clean</dt>\s*<dd>1</dd>'
    }
}

# Only the file and its backup are left of these, and this release would repair them otherwise.
Describe 'The file <_> that release 0.2 repaired in place' -ForEach (Get-ChildItem "$PSScriptRoot/Stored/0.2/by-path/*.bak").BaseName {
    BeforeAll { $name = $_ }
    BeforeEach {
        Enter-EmptyFolder
        Copy-Item "$PSScriptRoot/Stored/0.2/by-path/$name*" .
    }
    AfterEach { Set-Location $ProjectRoot }

    It 'is undone by its path' {
        $original = Get-Hash "$name.bak"

        $null = Undo-ImageRepair $name -ErrorAction Stop

        (Get-Hash $name), (Get-Tree .) | Should -Be $original, $name
    }

    It 'is refused once it has been edited' {
        $null = Add-ImpulseNoise 0.02 $name -Seed 9 | Export-Image $name -Force -WarningAction Ignore

        { Undo-ImageRepair $name -ErrorAction Stop } | Should -Throw -ErrorId 'EditedSinceRepair,*'
    }
}

Describe 'A file that release 0.2 repaired in place' {
    AfterEach { Set-Location $ProjectRoot }

    It 'is refused if only its <Part> was edited' -ForEach @(
        @{ Part = 'FITS header'; Name = 'sky.fits'; Old = 'Generated'; New = 'Andromeda' }
        @{ Part = 'TIFF description'; Name = 'sky.tif'; Old = 'A generated'; New = 'An imagined' }
        @{ Part = 'PDF page'; Name = 'scan.pdf'; Old = '216.0 144.0'; New = '216.0 100.0' }
    ) {
        Enter-EmptyFolder
        Copy-Item "$PSScriptRoot/Stored/0.2/by-path/$Name*" .
        (Get-Content $Name -Raw -Encoding latin1).Replace($Old, $New) | Set-Content $Name -NoNewline -Encoding latin1

        { Undo-ImageRepair $Name -ErrorAction Stop } | Should -Throw '*more than its pixels*' -ErrorId 'EditedSinceRepair,*'
    }
}
