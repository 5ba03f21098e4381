BeforeAll {
    . "$PSScriptRoot/Setup.ps1"

    function Assert-EveryOutputIsWhole {
        foreach ($file in Get-ChildItem out) { Get-Hash $file.FullName | Should -Be $expected }
    }

    function Wait-ForFirstOutput {
        $deadline = [datetime]::Now.AddMinutes(1)
        while (-not (Test-Path out/*.png) -and [datetime]::Now -lt $deadline) { Start-Sleep -Milliseconds 5 }
    }
}

Describe 'A batch that is cut short' {
    BeforeEach {
        Enter-EmptyFolder
        $source = Add-ImpulseNoise 0.3 "$ProjectRoot/docs/images/cat.png" -Seed 1 | Export-Image in/100.png
        101..160 | ForEach-Object { Copy-Item $source "in/$_.png" }
        $expected = Get-Hash (Repair-Image $source -Method Fast -Destination expected).Destination
        $job = "Import-Module '$Manifest'; Repair-Image '$PWD/in' -Method Fast -Destination '$PWD/out' -SkipExisting"
    }
    AfterEach { Set-Location $ProjectRoot }

    It 'by Ctrl+C stops, with no file half written or left open' {
        $runner = [powershell]::Create().AddScript($job)
        $null = $runner.BeginInvoke()
        Wait-ForFirstOutput

        $runner.Stop()

        $runner.InvocationStateInfo.State | Should -Be Stopped
        (Get-Tree out).Count | Should -BeLessThan 61
        Get-Tree out | Should -BeLike '1??.png'
        Assert-EveryOutputIsWhole
        Get-ChildItem in, out | ForEach-Object { $_.Open('Open', 'ReadWrite', 'None').Dispose() }
    }

    It 'by Select-Object leaves only whole files' {
        (Repair-Image in -Method Fast -Destination out | Select-Object -First 1).Name | Should -Be 100.png

        Get-Tree out | Should -BeLike '1??.png'
        Assert-EveryOutputIsWhole
    }

    It 'by a kill is finished by a rerun' {
        [string[]] $arguments = @($Shell | Select-Object -Skip 1) + '-NoProfile', '-Command', "$job | Out-Null"
        $process = [Diagnostics.Process]::Start($Shell[0], $arguments)
        Wait-ForFirstOutput
        $process.Kill($true)
        $process.WaitForExit()

        $rows = Repair-Image in -Method Fast -Destination out -SkipExisting

        $rows.Status | Sort-Object -Unique | Should -Be Repaired, Skipped
        Get-Tree out | Should -Be (Get-Tree in)
        Assert-EveryOutputIsWhole
    }
}
