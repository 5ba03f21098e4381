BeforeAll {
    . "$PSScriptRoot/Setup.ps1"

    function Get-Page { $input | Export-DenoiseReport page.html -Force -ErrorAction Stop @args | Get-Content -Raw }

    function Get-Total([string] $Page, [string] $Label) { [int][regex]::Match($Page, "<dt>$Label</dt>\s*<dd>(\d+)").Groups[1].Value }

    $modes = @{
        'in place'           = @{ InPlace = $true; Backup = $true; Confirm = $false; Method = 'Dbcwmf' }
        'into a destination' = @{ Destination = 'out'; Method = 'Dbcwmf' }
    }
}

Describe 'A run <Mode> with a log' -ForEach @(@{ Mode = 'in place'; Folder = 'in' }, @{ Mode = 'into a destination'; Folder = 'out' }) {
    BeforeEach {
        Enter-EmptyFolder
        New-NoisyFile in/a.png, 'in/b é [1].png', in/c.png
        $original = Get-Hash in/a.png
        $run = $modes[$Mode] + @{ LogPath = 'logs/run.csv'; ErrorAction = 'Stop' }
    }
    AfterEach { Set-Location $ProjectRoot }

    It 'resumes, and the page and Undo cover both runs, given <Way>' -ForEach @(
        @{ Way = 'the file'; Report = { Get-Item logs/run.csv | Get-Page }; Undo = { Undo-ImageRepair logs/run.csv } }
        @{ Way = 'Import-Csv'; Report = { Import-Csv logs/run.csv | Get-Page }; Undo = { Import-Csv logs/run.csv | Undo-ImageRepair } }
        @{ Way = 'the rows and -LogPath'; Report = { $rows | Get-Page }; Undo = { Undo-ImageRepair -LogPath logs/run.csv } }
    ) {
        $null = Repair-Image in/a.png @run
        Add-Content logs/run.csv "`"b.png`",`"$PWD" -NoNewline
        $ErrorActionPreference = 'Stop'
        Get-Total (Import-Csv logs/run.csv | Get-Page) Files | Should -Be 1

        $rows = Repair-Image in @run

        $rows.Status | Should -Be Skipped, Repaired, Repaired
        Get-Total (& $Report) Repaired | Should -Be 3
        (& $Undo).Name | Sort-Object | Should -Be a.png, 'b é [1].png', c.png
        Get-ChildItem $Folder | ForEach-Object { Get-Hash $_.FullName } | Should -Be (@($original) * 3)
        & $Undo | Should -BeNullOrEmpty
        Get-Tree logs | Should -Be run.csv
    }

    It 'leaves an undone file alone until it changes or is forced' {
        $null = Repair-Image in @run
        $null = Import-Csv logs/run.csv | Where-Object Name -ne c.png | Undo-ImageRepair -LogPath logs/run.csv -ErrorAction Stop
        Get-Total (Import-Csv logs/run.csv | Get-Page) Undone | Should -Be 2
        Remove-Item out/a.png -ErrorAction Ignore

        $row = Repair-Image in/a.png @run

        $row.Status, (Get-Hash "$Folder/a.png") | Should -Be Skipped, $original
        $row.Reason | Should -BeLike '*undone*-Force*'
        (Repair-Image 'in/b é [1].png' @run -Force).Status | Should -Be Repaired

        $null = $Clean | Add-ImpulseNoise 0.2 -Seed 2 | Export-Image in/a.png -Force
        $again = if ($run.Destination) { @{ Update = $true } } else { @{} }
        (Repair-Image in/a.png @run @again).Status | Should -Be Repaired
        (Undo-ImageRepair logs/run.csv -ErrorAction Stop).Count | Should -Be 3
    }

    It 'takes a repair that was logged but never made for what it is' {
        $null = Repair-Image in @run
        if ($run.InPlace) { Copy-Item in/c.png.bak in/c.png } else { Remove-Item out/c.png }

        Get-Total (Import-Csv logs/run.csv | Get-Page) 'Not in effect' | Should -Be 1
        (Undo-ImageRepair logs/run.csv -ErrorAction Stop -WarningAction Ignore).Count | Should -Be 2
        (Get-Tree in).Count | Should -Be 3
    }

    It 'keeps a failure until a later run mends it' {
        Set-Content in/c.png 'not a picture'
        $run.ErrorAction = 'SilentlyContinue'
        $null = Repair-Image in @run
        $null = Repair-Image in @run -ErrorVariable failures
        Get-Total (Import-Csv logs/run.csv | Get-Page -Failure $failures) Failed | Should -Be 1

        Copy-Item in/a.png in/c.png
        $null = Repair-Image in @run

        Import-Csv logs/run.csv | Get-Page | Should -Match '<dt>Failed</dt>\s*<dd>0</dd>'
    }

    It 'names commands on its page that act on a review in the same way, and log that' {
        $null = Repair-Image in/a.png, in/c.png @run
        $rows = Import-Csv logs/run.csv | Sort-Object Name
        $null = $rows[1] | Undo-ImageRepair
        $rows[1].Status, $rows[1].Suspected = 'Unchanged', 'SaltAndPepper'
        $rows | Export-Csv logs/run.csv
        $page = Import-Csv logs/run.csv | Get-Page
        $decisions = [Collections.Generic.Queue[string]]('Keep', 'Reject')
        [regex]::Match($page, 'data-header="(.+?)"').Groups[1].Value | Set-Content review.csv
        [regex]::Matches($page, 'data-line="(.+?)"') | ForEach-Object {
            $decisions.Dequeue() + [Text.Encoding]::UTF8.GetString([Convert]::FromBase64String($_.Groups[1].Value))
        } | Add-Content review.csv
        $ErrorActionPreference, $ConfirmPreference = 'Stop', 'None'

        $null = [regex]::Matches($page, '<pre>(.+?)</pre>').ForEach{ Invoke-Expression ([Net.WebUtility]::HtmlDecode($_.Groups[1].Value)) }

        Get-Hash "$Folder/a.png" | Should -Be $original
        Get-Hash "$Folder/c.png" | Should -Not -Be $original
        Get-Hash $(if ($run.InPlace) { 'in/c.png.bak' } else { 'in/c.png' }) | Should -Be $original
        (Import-Csv logs/run.csv | Select-Object -Last 2).Status | Should -Be Undone, Repaired
    }

    It 'writes no log with -WhatIf' {
        Repair-Image in @run -WhatIf

        'logs' | Should -Not -Exist
    }
}

Describe 'A log' {
    BeforeEach {
        Enter-EmptyFolder
        New-NoisyFile in/a.png, in/b.png
    }
    AfterEach { Set-Location $ProjectRoot }

    It 'can be read during a run, but a second run is refused' {
        $second = "Import-Module '$Manifest'; try { Repair-Image in -Destination x -LogPath run.csv } catch { `$_.FullyQualifiedErrorId }"

        $seen = Repair-Image in/a.png -Destination out -LogPath run.csv -ThrottleLimit 1 | ForEach-Object {
            (Import-Csv run.csv).Status
            Invoke-NewShell $second
            try { Undo-ImageRepair -LogPath run.csv } catch { Get-ErrorId $_ }
        }

        "$seen" | Should -BeLike 'Repaired LogInUse,* LogInUse'
        'x' | Should -Not -Exist
    }

    It 'in the folder that is listed is neither repaired nor undone' {
        $null = Repair-Image in/a.png -InPlace -Backup -Force -LogPath in/run.csv

        (Get-ChildItem in | Repair-Image -Destination out -LogPath in/run.csv -ErrorAction Stop).Count | Should -Be 2
        Get-Item in/run.csv | Undo-ImageRepair 3>&1 | Should -BeLike 'Nothing was undone*'
    }

    It 'lets a second repair without a backup be undone to the first one''s' {
        $original = Get-Hash in/a.png
        $null = Repair-Image in/a.png -InPlace -Backup -Force -Method Dbcwmf -LogPath run.csv
        (Repair-Image in/a.png -InPlace -Force -Method Median -LogPath run.csv).Status | Should -Be Repaired

        $null = Undo-ImageRepair in -LogPath run.csv -ErrorAction Stop

        Get-Hash in/a.png | Should -Be $original
    }

    It 'may be the rows that Export-Csv saved' {
        Repair-Image in/a.png -Destination out | Export-Csv run.csv

        (Repair-Image in -Destination out -LogPath run.csv -SkipExisting).Status | Should -Be Skipped, Repaired
        (Undo-ImageRepair run.csv -ErrorAction Stop).Count | Should -Be 2
    }

    It 'gives one error, naming the delimiter, to <_> when Import-Csv misreads it' -ForEach Undo-ImageRepair, Export-DenoiseReport {
        Repair-Image in -Destination out | Export-Csv run.csv -Delimiter ';'
        $arguments = if ($_ -like 'Export*') { @{ Path = 'page.html' } } else { @{} }

        try { Import-Csv run.csv | & $_ @arguments -ErrorVariable failed -ErrorAction SilentlyContinue } catch { $null = $_ }

        @($failed -match "-Delimiter ';'").Count | Should -Be 1
    }

    It 'is not overwritten by a page that is named in its place' {
        $null = Repair-Image in -Destination out -LogPath run.csv

        { Export-DenoiseReport run.csv audit.html -Force } | Should -Throw '*named like a log*'
    }
}
