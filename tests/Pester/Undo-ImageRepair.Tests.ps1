BeforeAll {
    . "$PSScriptRoot/Setup.ps1"

    function Edit-Picture([string] $Path) { $null = Add-ImpulseNoise 0.02 $Path -Seed 9 | Export-Image $Path -Force -WarningAction Ignore }

    # The columns that release 0.1 gave.
    function Select-OldColumn { $input | Select-Object Name, Path, Destination, Status, Model, Density, PixelsChanged, Elapsed, Backup }
}

Describe 'Undo-ImageRepair' {
    BeforeEach {
        Enter-EmptyFolder
        New-NoisyFile 'in/a [1].png'
        $null = $Clean | Export-Image in/b.png
        $file = Get-Item -LiteralPath 'in/a [1].png'
        $file.LastWriteTimeUtc = $date = [datetime]::new(2001, 2, 3)
        $original = Get-Hash $file
    }
    AfterEach { Set-Location $ProjectRoot }

    Context 'given <Way>' -ForEach @(
        @{ Way = 'rows'; Send = { $input } }
        @{ Way = 'a CSV file'; Send = { $input | ConvertTo-Csv | ConvertFrom-Csv } }
        @{ Way = 'JSON'; Send = { $input | ConvertTo-Json | ConvertFrom-Json } }
        @{ Way = 'the columns of 0.1'; Send = { $input | Select-OldColumn | ConvertTo-Csv | ConvertFrom-Csv } }
        @{
            Way  = 'what a spreadsheet saved'
            Send = { @($input | ConvertTo-Csv -Delimiter ';') + ';;;' -replace '"' -replace '(?<=;0)\.', ',' -replace ';00:00:', ';00:' |
                    ConvertFrom-Csv -Delimiter ';' }
        }
    ) {
        It 'puts the backup back, with its date' {
            $rows = Repair-Image in -InPlace -Backup -Confirm:$false | & $Send

            ($rows | Undo-ImageRepair -ErrorAction Stop).Path | Should -Be $file.FullName

            (Get-Hash $file), [IO.File]::GetLastWriteTimeUtc($file) | Should -Be $original, $date
            Get-Tree in | Should -Be 'a [1].png', b.png
        }

        It 'replaces an output with its original, once' {
            $rows = Repair-Image in -Destination out | & $Send

            @($rows | Undo-ImageRepair -ErrorAction Stop).Count | Should -Be 1
            $rows | Undo-ImageRepair -ErrorAction Stop | Should -BeNullOrEmpty

            (Get-Hash 'out/a [1].png'), (Get-Hash $file) | Should -Be $original, $original
        }

        It 'refuses a file that was edited since, unless forced' {
            $rows = Repair-Image in -InPlace -Backup -Confirm:$false | & $Send
            Edit-Picture $file
            $edited = Get-Hash $file

            Get-ErrorId ($rows | Undo-ImageRepair 2>&1) | Should -Be EditedSinceRepair
            (Get-Hash $file), (Get-Hash "$file.bak") | Should -Be $edited, $original

            $null = $rows | Undo-ImageRepair -Force
            Get-Hash $file | Should -Be $original
        }
    }

    It 'takes <Way>, and still sees an edit' -ForEach @(
        @{ Way = 'a file'; Undo = { Undo-ImageRepair 'in/a [1].png' } }
        @{ Way = 'a folder'; Undo = { Undo-ImageRepair . -Recurse } }
        @{ Way = 'backups'; Undo = { Get-ChildItem in -Filter *.bak | Undo-ImageRepair } }
        @{ Way = 'a listing of both'; Undo = { @(Get-ChildItem in) | Undo-ImageRepair } }
    ) {
        $null = Repair-Image in -InPlace -Backup -Confirm:$false -Method Dbcwmf
        (& $Undo 2>&1).Path | Should -Be $file.FullName
        Get-Hash $file | Should -Be $original

        $null = Repair-Image in -InPlace -Backup -Confirm:$false
        Edit-Picture $file
        Get-ErrorId (& $Undo 2>&1) | Select-Object -Unique | Should -Be EditedSinceRepair
    }

    It 'knows a repair with settings of its own by the note on its backup' {
        if ($env:IMPULSEDENOISE_EMULATOR -eq 'Wine') { Set-ItResult -Skipped -Because 'Wine has no named streams' }
        $null = Repair-Image in -Filter a* -InPlace -Backup -Force -Method Median -Parameter @{ Window = 7 }
        Copy-Item -LiteralPath $file repair.png
        Add-Content -LiteralPath $file -Value ([byte]0) -AsByteStream
        { Undo-ImageRepair in -ErrorAction Stop } | Should -Throw '*It has been edited*'
        [IO.File]::WriteAllBytes($file, [IO.File]::ReadAllBytes("$PWD/repair.png"))

        $null = Undo-ImageRepair in -ErrorAction Stop

        Get-Hash $file | Should -Be $original
    }

    It 'knows a repair by <_> from the pictures alone' -ForEach Auto, Median {
        $null = Repair-Image $file -Destination copy.png -Method $_
        Copy-Item -LiteralPath $file copy.png.bak

        (Undo-ImageRepair copy.png -ErrorAction Stop).Name | Should -Be copy.png
    }

    It 'undoes a JPEG from a row without checksums' {
        $null = $Clean | Add-ImpulseNoise 0.05 -Seed 1 | Export-Image c.jpg -WarningAction Ignore
        $before = Get-Hash c.jpg

        $row = Repair-Image c.jpg -InPlace -Backup -Force -Method Median -WarningAction Ignore
        Get-Hash c.jpg | Should -Not -Be $before
        $null = $row | Select-OldColumn | Undo-ImageRepair -ErrorAction Stop

        Get-Hash c.jpg | Should -Be $before
    }

    It 'takes a TIFF that 0.1 laid out afresh for unedited, unless a tag differs: orientation <Turn>' -ForEach @(
        @{ Turn = 1; Expected = 'new.tif' }, @{ Turn = 3; Expected = 'EditedSinceRepair' }
    ) {
        # Two by two grey samples, at an offset of 8 or 200, and a directory at the other.
        function New-Tiff([string] $Path, [byte[]] $Samples, [int] $At, [int] $Orientation) {
            $tags = (256, 2), (257, 2), (258, 8), (262, 1), (273, $At), (274, $Orientation), (278, 2), (279, 4)
            [uint16[]] $directory = @($tags.Count) + $tags.ForEach{ $_[0], 3, 1, 0, $_[1], 0 }
            [byte[]] $bytes = (0x49, 0x49, 42, 0, (208 - $At)) + @(0) * 315
            [Buffer]::BlockCopy($directory, 0, $bytes, 208 - $At, 2 * $directory.Count)
            $Samples.CopyTo($bytes, $At)
            Set-Content $Path $bytes -AsByteStream
        }

        New-Tiff old.tif 9, 9, 9, 255 -At 200 -Orientation 1
        New-Tiff new.tif 9, 9, 9, 9 -At 8 -Orientation $Turn

        $result = @{ Path = 'old.tif'; Destination = 'new.tif'; Status = 'Repaired'; PixelsChanged = 1 } | Undo-ImageRepair 2>&1

        $result.Name ?? (Get-ErrorId $result) | Should -Be $Expected
    }

    It 'converts the original where the run did' {
        $null = Repair-Image in -Destination out -Format tif | Undo-ImageRepair -ErrorAction Stop

        Get-Content -LiteralPath 'out/a [1].tif' -AsByteStream -TotalCount 1 | Should -BeIn 0x49, 0x4D
        (Measure-ImageQuality 'out/a [1].tif' -Reference $file).Mse | Should -Be 0
    }

    It 'keeps the repair if the source was replaced since' {
        $rows = Repair-Image in -Destination out
        Edit-Picture $file

        { $rows | Undo-ImageRepair -ErrorAction Stop } | Should -Throw '*original*has changed*' -ErrorId 'EditedSinceRepair,*'
    }

    It 'says what to do about a CSV file in the code page of a spreadsheet' {
        New-NoisyFile Müller.png
        Repair-Image Müller.png -Destination out | Export-Csv run.csv -Encoding windows-1252

        { Import-Csv run.csv | Undo-ImageRepair -ErrorAction Stop } | Should -Throw '*UTF-8*-Encoding*' -ErrorId 'OriginalNotFound,*'
        (Import-Csv run.csv -Encoding windows-1252 | Undo-ImageRepair).Name | Should -Be Müller.png
    }

    It 'says when there is no original' {
        $rows = Repair-Image in -InPlace -Confirm:$false

        { $rows | Undo-ImageRepair -ErrorAction Stop } | Should -Throw '*without -Backup*' -ErrorId 'OriginalNotFound,*'
        { Undo-ImageRepair $file -ErrorAction Stop } | Should -Throw -ErrorId 'OriginalNotFound,*'
        Undo-ImageRepair in 3>&1 | Should -BeLike 'Nothing was undone*'
    }

    It 'changes nothing with -WhatIf' {
        $rows = Repair-Image in -InPlace -Backup -Confirm:$false
        $repaired = Get-Hash $file

        $rows | Undo-ImageRepair -WhatIf

        (Get-Hash $file), (Get-Hash "$file.bak") | Should -Be $repaired, $original
    }

    It 'acts on a review only where the decision is <Decision>' -ForEach @(
        @{ Decision = 'Reject'; Undone = 1 }, @{ Decision = ' reject'; Undone = 1 }
        @{ Decision = 'Keep'; Undone = 0 }, @{ Decision = ''; Undone = 0 }
    ) {
        $review = Repair-Image in -Destination out | Select-Object *, @{ Name = 'Decision'; Expression = { $Decision } }

        @($review | Undo-ImageRepair -ErrorAction Stop).Count | Should -Be $Undone
    }

    It 'does not take a review that has lost its decisions for a run' {
        $review = Repair-Image $file -Destination out | Select-Object *, Group -ExcludeProperty Name

        { $review | Undo-ImageRepair -ErrorAction Stop } | Should -Throw '*no column Decision*'
    }

    It 'does not guess at a decision' {
        $review = Repair-Image $file -Destination out | Select-Object *, @{ Name = 'Decision'; Expression = { 'no' } }

        { $review | Undo-ImageRepair -ErrorAction Stop } | Should -Throw "*Keep, Reject*'no'*"
    }
}
