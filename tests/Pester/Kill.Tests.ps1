# IMPULSEDENOISE_KILLS sets how many kills each test makes, and shows where each came.
BeforeAll {
    . "$PSScriptRoot/Setup.ps1"

    $kills, $random = [int]($env:IMPULSEDENOISE_KILLS ?? 2), [Random]::new(25)

    function Get-LogLength { [IO.FileInfo]::new("$PWD/run.csv").Length }

    # The kill comes a random time after the log has grown by a few rows.
    function Stop-AtRandom([string] $Command) {
        $growth, $start, $deadline = $random.Next(300, 2500), (Get-LogLength), [datetime]::Now.AddMinutes(2)
        $script = "Import-Module '$Manifest'; Set-Location -LiteralPath '$PWD'; $Command | Out-Null"
        [string[]] $arguments = @($Shell | Select-Object -Skip 1) + '-NoProfile', '-NonInteractive', '-Command', $script
        $process = [Diagnostics.Process]::Start($Shell[0], $arguments)
        while ((Get-LogLength) -lt $start + $growth -and -not $process.HasExited -and [datetime]::Now -lt $deadline) {
            [Threading.Thread]::Sleep(1)
        }

        $pause, $clock = (30 * $random.NextDouble()), [Diagnostics.Stopwatch]::StartNew()
        while ($clock.Elapsed.TotalMilliseconds -lt $pause) { $null = [Threading.Thread]::Yield() }
        $process.Kill()
        $process.WaitForExit()
        if ($env:IMPULSEDENOISE_KILLS) { Write-Host "Killed with $(@(Import-Csv run.csv).Count) rows in the log." }
    }

    function Get-Picture([string] $Folder, [switch] $Changed) {
        Get-ChildItem $Folder -Filter *.png -ErrorAction Ignore | Where-Object { ((Get-Hash $_.FullName) -ne $original) -eq $Changed }
    }

    function Assert-Logged([object[]] $Files, [string] $Status) {
        $logged = (Import-Csv run.csv | Where-Object Status -eq $Status).Destination
        $Files.FullName | Where-Object { $_ -notin $logged } | Should -BeNullOrEmpty
    }
}

Describe 'After kills at random moments' {
    BeforeEach {
        Enter-EmptyFolder
        $count = 20 * $kills
        New-NoisyFile in/1.png
        2..$count | ForEach-Object { Copy-Item in/1.png "in/$_.png" }
        $original = Get-Hash in/1.png
        $ErrorActionPreference = 'Stop'
    }
    AfterEach { Set-Location $ProjectRoot }

    It 'of a run with <Mode>, the log has every change, and the run resumes and is undone whole' -ForEach @(
        @{ Mode = '-InPlace -Backup -Confirm:$false'; Folder = 'in' }
        @{ Mode = '-Destination out'; Folder = 'out' }
    ) {
        $command = "Repair-Image in $Mode -Method Median -LogPath run.csv"
        foreach ($kill in 1..$kills) {
            Stop-AtRandom $command
            Assert-Logged (Get-Picture $Folder -Changed) Repaired
        }

        (Invoke-Expression $command).Count | Should -Be $count

        (Get-FileHash "$Folder/*.png").Hash | Group-Object | ForEach-Object Count | Should -Be $count
        Import-Csv run.csv | Export-DenoiseReport page.html -Top 1 | Get-Content -Raw | Should -Match "<dt>Repaired</dt>\s*<dd>$count<"
        (Import-Csv run.csv | Undo-ImageRepair).Count | Should -Be $count
        (Get-Picture $Folder).Count, (Get-Tree $Folder).Count | Should -Be $count, $count
    }

    It 'of an undo, the log has every change, and the undo can be finished' {
        $null = Repair-Image in -InPlace -Backup -Force -Method Median -LogPath run.csv
        foreach ($kill in 1..$kills) {
            Stop-AtRandom 'Undo-ImageRepair -LogPath run.csv'
            Assert-Logged (Get-Picture in) Undone
        }

        $null = Undo-ImageRepair -LogPath run.csv

        (Get-Picture in).Count, (Get-Tree in).Count | Should -Be $count, $count
    }
}
