BeforeAll {
    . "$PSScriptRoot/Setup.ps1"

    function Get-Page { $input | Export-DenoiseReport page.html -Force -ErrorAction Stop @args | Get-Content -Raw }

    function New-Batch {
        New-NoisyFile in/a.png, in/b.png
        Set-Content in/broken.png 'not a picture'
    }
}

Describe 'Export-DenoiseReport' {
    BeforeEach { Enter-EmptyFolder }
    AfterEach { Set-Location $ProjectRoot }

    It 'shows the methods side by side, for an image that no file holds' {
        $page = $Clean | Compare-DenoiseMethod -Method Median, Dbcwmf -Density 0.2 -OutVariable rows | Get-Page

        [regex]::Matches($page, '<svg').Count | Should -Be 3
        $page | Should -Match "<figcaption>Dbcwmf, $($rows[1].Psnr.ToString('F2', [cultureinfo]::InvariantCulture)) dB"
    }

    It 'makes the same page from rows that went through <Trip>' -ForEach @(
        @{ Trip = 'CSV'; Send = { $input | ConvertTo-Csv | ConvertFrom-Csv } }
        @{ Trip = 'JSON'; Send = { $input | ConvertTo-Json | ConvertFrom-Json } }
        @{ Trip = 'remoting'; Send = { $input | Export-Clixml rows.xml; Import-Clixml rows.xml } }
    ) {
        New-NoisyFile in/a.png, in/b.png
        $repairs = Repair-Image in -Destination out -Method Dbcwmf
        $scores = Compare-DenoiseMethod out/a.png -Method Median -Density 0.2, 0.4 -Parameter @{ Window = 3, 5 }

        foreach ($rows in $repairs, $scores) { $rows | & $Send | Get-Page | Should -BeExactly ($rows | Get-Page) }
    }

    It 'reads a CSV file written with decimal commas' {
        $page = 'Name;Method;Density;Psnr', 'a.png;Median;0,25;31,5' | ConvertFrom-Csv -Delimiter ';' | Get-Page

        $page | Should -Match '>25%</td><td>Median</td><td class="n">31.50<'
    }

    It 'reads headings that were retyped, and counts with grouped digits' {
        $page = 'path;status;Pixels changed', 'a.png;Repaired;19.261', 'b.png;repaired;1 000' | ConvertFrom-Csv -Delimiter ';' | Get-Page

        $page | Should -Match '<dt>Pixels changed</dt>\s*<dd>20,261</dd>'
    }

    It 'lists each failure once, whether <How>' -ForEach @(
        @{ How = 'piped'; Run = { Repair-Image in -Destination out -ErrorAction Continue 2>&1 | Get-Page } }
        @{
            How = 'collected'
            Run = { $rows = Repair-Image in -Destination out -ErrorVariable failed 2>$null; $rows | Get-Page -Failure $failed }
        }
        @{
            How = 'both'
            Run = { $rows = Repair-Image in -Destination out -ErrorVariable failed 2>&1; $rows | Get-Page -Failure $failed }
        }
        @{
            How = 'saved'
            Run = { Repair-Image in -Destination out 2>&1 | Export-Clixml log.xml; Import-Clixml log.xml | Get-Page }
        }
    ) {
        New-Batch
        $ErrorActionPreference = 'Continue'

        $page = & $Run

        $page | Should -Match '<dt>Files</dt>\s*<dd>3</dd>'
        $page | Should -Match 'broken.png</td><td>NotAnImage</td><td>The '
        [regex]::Matches($page, '<figcaption>Before').Count | Should -Be 2
    }

    It 'warns that an error variable of the same pipeline comes too late' {
        New-Batch

        $null = Repair-Image in -Destination out -ErrorVariable late -ErrorAction SilentlyContinue |
            Export-DenoiseReport page.html -Failure $late -WarningVariable warning -WarningAction SilentlyContinue

        $warning | Should -BeLike '*use 2>&1*'
    }

    It 'takes the original of an in-place run from its backup, and says when there is none' {
        New-NoisyFile a.png, b.png

        Repair-Image a.png -InPlace -Backup -Confirm:$false | Get-Page | Should -Match '<figcaption>Before'
        Repair-Image b.png -InPlace -Confirm:$false | Get-Page | Should -Match 'replaced, with no backup'
    }

    It 'keeps a file name as text' -Skip:$IsWindows {
        New-NoisyFile 'in/<img src=x onerror=alert(1)>.png'

        $page = Repair-Image in -Destination out | Get-Page

        $page | Should -Not -Match '<img src=x'
        $page | Should -Match '&lt;img src=x onerror=alert\(1\)&gt;.png'
    }

    It 'names what is wrong with a row, and reports the rest' {
        $rows = 'Path,Status,PixelsChanged', 'a.png,Repaired,many', ',,', 'b.png,Repaired,7' | ConvertFrom-Csv

        $page = $rows + (Get-Date) | Export-DenoiseReport page.html -ErrorVariable failed -ErrorAction SilentlyContinue | Get-Content -Raw

        $failed.Count | Should -Be 2
        "$($failed[0])" | Should -BeLike "*'a.png'*PixelsChanged*'many'*"
        $page | Should -Match '<dt>Files</dt>\s*<dd>1</dd>'
    }

    It 'overwrites only with -Force, and never an image' {
        $rows = $Clean | Compare-DenoiseMethod -Method Median -Density 0.2
        Set-Content page.html mine

        { $rows | Export-DenoiseReport page.html } | Should -Throw -ErrorId 'DestinationExists,*'
        { $rows | Export-DenoiseReport photo.png -Force } | Should -Throw '*named like an image*'
        $rows | Export-DenoiseReport page.html -Force -WhatIf
        Get-Content page.html | Should -Be mine
    }

    It 'surveys an archive, and shows what a repair would do' {
        New-NoisyFile in/a.png
        $null = $Clean | Export-Image in/b.png

        $page = Measure-ImpulseNoise in | Get-Page

        $page | Should -Match '(?s)<dt>Noisy</dt>\s*<dd>1</dd>.*<dt>Clean</dt>\s*<dd>1</dd>'
        [regex]::Matches($page, '<figcaption>If repaired').Count | Should -Be 1
    }

    It 'covers the first part of a resumed run' {
        New-NoisyFile in/a.png, in/c.png
        $null = $Clean | Export-Image in/b.png
        $first = Repair-Image in/a.png, in/b.png -Destination out

        $page = Repair-Image in -Destination out -SkipExisting | Get-Page

        $page | Should -Match '(?s)<dt>Repaired</dt>\s*<dd>2</dd>.*<dt>Unchanged</dt>\s*<dd>1</dd>'
        $page | Should -Match "<dt>Pixels changed</dt>\s*<dd>$(2 * $first[0].PixelsChanged)</dd>"
        [regex]::Matches($page, '<figcaption>Before').Count | Should -Be 2
    }

    It 'keeps many pictures in a folder, which no walk reads and the next page tidies' {
        New-NoisyFile in/0.png
        1..41 | ForEach-Object { Copy-Item in/0.png "in/$_.png" }
        $rows = Repair-Image in -Method Dbcwmf -Destination out

        $sources = [regex]::Matches(($rows | Get-Page), ' src="(.+?)"').ForEach{ $_.Groups[1].Value }

        $sources.Count | Should -Be (42 * 6)
        $sources | Select-Object -Unique | Should -Exist
        (Import-Image . -Recurse).Count | Should -Be 84
        (Get-ChildItem -Recurse -Filter *.png | Import-Image).Count | Should -Be 84
        $rows | Get-Page -Top 2 | Should -Match 'src="data:'
        (Get-ChildItem).Name | Should -Be in, out, page.html
    }

    It 'says that a batch had no files' {
        @() | Get-Page | Should -Match '<dt>Files</dt>\s*<dd>0</dd>'
    }
}
