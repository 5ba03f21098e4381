BeforeAll {
    . "$PSScriptRoot/Setup.ps1"

    function Get-Warning { $input | Where-Object { $_ -is [Management.Automation.WarningRecord] } | ForEach-Object Message }
}

Describe 'A batch' {
    BeforeEach {
        Enter-EmptyFolder
        New-NoisyFile in/a.png, in/x/b.tif, in/x/y/c.png
        $null = $Clean | Export-Image in/clean.png
    }
    AfterEach { Set-Location $ProjectRoot }

    It 'previews only the files that would change, with model and density: <_>' -ForEach '-InPlace', '-Destination out' {
        $shown = Invoke-NewShell "Import-Module '$Manifest'; Repair-Image in -Recurse $_ -WhatIf"

        ($shown -match 'SaltAndPepper, density 0\.\d+').Count | Should -Be 3
        $shown -match 'clean\.png' | Should -BeNullOrEmpty
    }

    It 'takes the files that Get-ChildItem does for <Given>' -ForEach @(
        @{ Given = '-Filter'; Names = @{ Filter = '*.tif' } }
        @{ Given = '-Include'; Names = @{ Include = 'A*', '[bc].*' } }
        @{ Given = '-Exclude'; Names = @{ Exclude = 'c*', 'x' } }
        @{ Given = 'all three'; Names = @{ Filter = '*.png'; Include = 'c*'; Exclude = 'clean*' } }
    ) {
        $expected = (Get-ChildItem in -Recurse -File @Names).FullName | Sort-Object

        $expected.Count | Should -BeIn 1, 2, 3
        (Repair-Image in -Recurse -Destination out @Names).Path | Sort-Object | Should -Be $expected
        (Get-ChildItem in -Recurse -File | Measure-ImpulseNoise @Names).Path | Sort-Object | Should -Be $expected
    }

    It 'works on each file once when a listing and a walk both find it' {
        (Get-ChildItem in -Recurse | Repair-Image -Recurse -Destination out).Count | Should -Be 4
        Get-Tree out | Should -Be (Get-Tree in)
    }

    It 'warns once, naming <Helps>' -ForEach @(
        @{ Helps = '-SourceRoot'; Run = { Get-ChildItem in -Recurse -File | Repair-Image -Destination out } }
        @{ Helps = '-Recurse'; Run = { Get-Item in | Repair-Image -Destination out } }
    ) {
        $warnings = @(& $Run 3>&1 | Get-Warning)

        $warnings.Count | Should -Be 1
        $warnings[0] | Should -BeLike "*$Helps*"
    }

    It 'does not warn of a plain run' {
        Get-ChildItem in | Repair-Image -Destination out 3>&1 | Get-Warning | Should -BeNullOrEmpty
    }

    It 'keeps the dates of repaired files only with -PreserveTimestamp' {
        $date = [datetime]::new(2001, 2, 3)
        Get-ChildItem in -File | ForEach-Object { $_.LastWriteTimeUtc = $date }

        $null = Repair-Image in -Destination new
        $null = Repair-Image in -Destination kept -PreserveTimestamp
        (Repair-Image in -InPlace -Force -PreserveTimestamp).Status | Should -Contain Repaired

        (Get-Item new/a.png).LastWriteTimeUtc | Should -BeGreaterThan $date
        Get-ChildItem new/clean.png, kept, in -File | ForEach-Object { $_.LastWriteTimeUtc | Should -Be $date }
    }

    It 'does a replaced source again with -Update, but not with -SkipExisting' {
        Get-ChildItem in -File | ForEach-Object { $_.LastWriteTimeUtc = [datetime]::new(2001, 2, 3) }
        $null = Repair-Image in -Destination out -PreserveTimestamp
        $null = $Clean | Export-Image in/a.png -Force

        (Repair-Image in -Destination out -SkipExisting).Status | Should -Be Skipped, Skipped
        (Repair-Image in -Destination out -Update).Status | Should -Be Unchanged, Skipped
        Get-Hash out/a.png | Should -Be (Get-Hash in/a.png)
        (Repair-Image in -Destination out -Update).Status | Should -Be Skipped, Skipped
    }

    It 'does a source again that was replaced by an older file, with -Update and <Way>' -ForEach @(
        @{ Way = 'a log'; More = @{ LogPath = 'run.csv' } }, @{ Way = 'no log'; More = @{} }
    ) {
        if (-not $More.Count -and $env:IMPULSEDENOISE_EMULATOR -eq 'Wine') { Set-ItResult -Skipped -Because 'Wine has no named streams' }
        $null = Repair-Image in -Destination out -Update @More
        $null = $Clean | Export-Image in/a.png -Force
        Get-ChildItem in -File | ForEach-Object { $_.LastWriteTimeUtc = [datetime]::new(2001, 2, 3) }

        (Repair-Image in -Destination out -Update @More).Status | Should -Be Unchanged, Skipped
        (Repair-Image in -Destination out -Update @More).Status | Should -Be Skipped, Skipped
    }

    It 'reports every file that it changed in place before <End>' -ForEach @(
        @{ End = 'an error'; Run = { Repair-Image many -InPlace -Force -ThrottleLimit 4 -ErrorAction Stop } }
        @{ End = 'Select-Object'; Run = { Repair-Image many -InPlace -Force -ThrottleLimit 4 | Select-Object -First 1 } }
    ) {
        New-NoisyFile (10..29).ForEach{ "many/$_.png" }
        Set-Content many/12.png broken
        $before = Get-FileHash many/*
        $rows = [Collections.Generic.List[object]]::new()

        try { & $Run | ForEach-Object { $rows.Add($_) } } catch { Get-ErrorId $_ | Should -Be NotAnImage }

        $rows.Count | Should -BeIn 1, 2
        $before.Where{ $_.Hash -ne (Get-Hash $_.Path) }.Path | Should -Be $rows.Path
        (Get-Tree many).Count | Should -Be 20
    }

    It 'keeps apart names that differ only in case, where the folder does' {
        if (Test-Path in/A.png) { Set-ItResult -Skipped -Because 'this folder ignores case' }
        New-NoisyFile in/A.png -Density 0.3

        (Repair-Image in -Destination out -ErrorAction Stop).Name | Should -BeExactly A.png, a.png, clean.png
        Get-Hash out/A.png | Should -Not -Be (Get-Hash out/a.png)
        (Repair-Image in -InPlace -Backup -Force -ErrorAction Stop | Undo-ImageRepair).Name | Should -BeExactly A.png, a.png
    }

    It 'opens no output to anyone whom its source shuts out' -Skip:$IsWindows {
        chmod 600 in/a.png in/clean.png

        $null = Repair-Image in -Destination out
        $null = Repair-Image in/a.png | Export-Image out/exported.tif

        (Get-ChildItem out).UnixMode | Should -Be (@('-rw-------') * 3)
    }

    It 'takes -Format <Format>' -ForEach @(@{ Format = 'jpg' }, @{ Format = 'tif' }, @{ Format = 'fits' }) {
        (Repair-Image in/a.png -Destination out -Format $Format -WarningAction Ignore | Import-Image).Name | Should -Be "a.$Format"
        ($Clean | Export-Image -Destination out -Format $Format).Name | Should -Be "image.$Format"
    }

    It 'repairs from a review only what was proposed and kept' {
        $review = @(
            'Decision,Path,Status,Suspected'
            'Keep,in/a.png,Unchanged,Speckle'
            'Reject,in/x/b.tif,Unchanged,Speckle'
            ',in/clean.png,Unchanged,Speckle'
            'Keep,in/x/y/c.png,Repaired,None'
        )

        ($review | ConvertFrom-Csv | Repair-Image -IncludeSuspected -Destination out -ErrorAction Stop).Name | Should -Be a.png
    }
}

Describe 'A batch with PDF and FITS files' {
    BeforeEach {
        Enter-EmptyFolder
        New-NoisyFile in/a.png, in/b.pdf, in/c.fits
        $before = Get-FileHash in/*
    }
    AfterEach { Set-Location $ProjectRoot }

    It 'passes them over in place, with one warning, given <Way>' -ForEach @(
        @{ Way = 'a folder'; Run = { Repair-Image in -InPlace -Force } }
        @{ Way = 'a piped folder'; Run = { Get-Item in | Repair-Image -Recurse -InPlace -Force } }
        @{ Way = 'a wildcard for all'; Run = { Repair-Image in/* -InPlace -Force } }
        @{ Way = 'a filter on other things'; Run = { Repair-Image in -Include '[abc]*' -InPlace -Force } }
    ) {
        $warnings = @(& $Run 3>&1 | Get-Warning)

        $warnings.Count | Should -Be 1
        $warnings[0] | Should -BeLike '*2 PDF, FITS or DNG files*-Include*'
        $before.Where{ $_.Hash -ne (Get-Hash $_.Path) }.Path | Split-Path -Leaf | Should -Be a.png
    }

    It 'repairs them in place, and takes that back, when they are <Way>' -ForEach @(
        @{ Way = 'included'; Run = { Repair-Image in -Include *.pdf, *.fits -InPlace -Backup -Force } }
        @{ Way = 'named'; Run = { Repair-Image in/b.pdf, in/*.fits -InPlace -Backup -Force } }
        @{ Way = 'piped'; Run = { Get-ChildItem in -Exclude *.png | Repair-Image -InPlace -Backup -Force } }
    ) {
        $rows = & $Run

        $rows.Status | Should -Be Repaired, Repaired
        ($rows | Measure-ImageQuality -Reference $Clean).Psnr | Should -BeGreaterThan 40
        (Undo-ImageRepair in -ErrorAction Stop).Name | Should -Be b.pdf, c.fits
        (Get-FileHash in/*).Hash | Should -Be $before.Hash
    }

    It 'does not say of a refused PDF that it was written' {
        Copy-Item "$PSScriptRoot/Stored/0.2/by-path/scan.pdf.bak" scan.pdf

        { Repair-Image scan.pdf -InPlace -Confirm:$false -Method Median -ErrorAction Stop } |
            Should -Throw '*Left as it is*would be written*'
    }

    It 'takes them into a destination, and copies a clean one' {
        $null = $Clean | Export-Image in/d.pdf

        (Repair-Image in -Destination out).Status | Should -Be Repaired, Repaired, Repaired, Unchanged
        Get-Hash out/d.pdf | Should -Be (Get-Hash in/d.pdf)
    }

    It 'shows every cmdlet each picture as a page' {
        $pages = Add-ImpulseNoise 0.2 "$PSScriptRoot/Stored/0.1/pages.mask.tif" -Model RandomValued -Seed 1
        $tiff, $pdf = 'pages.tif', 'pages.pdf' | ForEach-Object { $pages | Export-Image $_ }

        (Find-NoisyPixel $pdf -Detector Extreme -AsPixel | Group-Object Frame).Name | Should -Be 0, 1
        (Measure-ImageQuality $pdf -Reference $tiff -Metric Mse).Mse | Should -Be 0
        (Show-Image $pdf -Frame 1 -Protocol Blocks)[1] | Should -Be (Show-Image $tiff -Frame 1 -Protocol Blocks)[1]
        (Export-Image again.tif $pdf -WarningAction Ignore | Import-Image).FrameCount | Should -Be 2
        Repair-Image $pdf -Method Median -Destination out | Export-DenoiseReport page.html | Get-Content -Raw | Should -Match 'Page . of 2'
    }

    It 'needs memory for only one picture of a PDF' {
        $null = Export-Image pages.pdf "$PSScriptRoot/Stored/0.1/pages.mask.tif"
        $image = Import-Image pages.pdf
        $onePage = @{ MaxDecodedBytes = $image.Width * $image.Height; ErrorAction = 'Stop' }

        { Import-Image pages.pdf @onePage } | Should -Throw -ErrorId 'LimitExceeded,*'
        (Measure-ImpulseNoise pages.pdf @onePage).Name | Should -Be pages.pdf
        (Repair-Image pages.pdf -Method Median -Destination out @onePage | Import-Image).FrameCount | Should -Be 2
    }
}

Describe 'A share' {
    It 'of <_> is a tenth' -ForEach '10%', '0,1', ' 10 % ' {
        $Clean | Add-ImpulseNoise -Density $_ -Seed 1 | Measure-ImageQuality -Reference ($Clean | Add-ImpulseNoise 0.1 -Seed 1) |
            ForEach-Object Mse | Should -Be 0
        ($Clean | Compare-DenoiseMethod -Method Median -Density $_, 0.2).Density | Should -Be 0.1, 0.2
    }

    It 'that cannot be read gets advice' {
        { $Clean | Add-ImpulseNoise -Density 0, 1 } | Should -Throw "*type 0.1 or '10%'*"
        { $Clean | Add-ImpulseNoise -Density tenth } | Should -Throw "*type 0.1 or '10%'*"
    }
}
