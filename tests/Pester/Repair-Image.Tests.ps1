BeforeAll { . "$PSScriptRoot/Setup.ps1" }

Describe 'Repair-Image, in memory' {
    BeforeAll { $noisy = $Clean | Add-ImpulseNoise 0.1 -Seed 1 }

    It 'improves an image with <_>, and keeps its input' -ForEach Auto, Fast, Ttsd, Dbcwmf, Atirf, FonSon, Region, Median, Mdbutmf {
        ($noisy | Repair-Image -Method $_ | Measure-ImageQuality).Ief | Should -BeGreaterThan 10
        ($noisy | Measure-ImageQuality).Ief | Should -Be 1
    }

    It 'takes a piped map, a map as -Mask and a -Detector alike' {
        $map = $noisy | Find-NoisyPixel -Detector Atirf
        $expected = $noisy | Repair-Image -Detector Atirf -Restorer Fswm

        ($map | Repair-Image -Restorer Fswm), ($noisy | Repair-Image -Mask $map -Restorer Ttsd) |
            Measure-ImageQuality -Reference $expected | ForEach-Object Mse | Should -Be 0, 0
    }

    It 'passes parameters on' {
        $ranged = $Clean | Add-ImpulseNoise 0.1 -Model Ranged -Range 20 -Seed 1
        ($ranged | Repair-Image -Method Ttsd | Measure-ImageQuality).Psnr | Should -BeLessThan 25
        ($ranged | Repair-Image -Method Ttsd -Parameter @{ m = 20 } | Measure-ImageQuality).Psnr | Should -BeGreaterThan 35
    }

    It 'stops at once for <Message>' -ForEach @(
        @{ Arguments = @{ Method = 'Nope' }; Message = "*no method named 'Nope'*Dbcwmf*" }
        @{ Arguments = @{ Method = 'Ttsd'; Parameter = @{ K = -1 } }; Message = '*K must be*' }
        @{ Arguments = @{ Method = 'Ttsd'; Sensitivity = 1 }; Message = "*no parameter 'Sensitivity'*" }
        @{ Arguments = @{ Method = 'Ttsd'; Restorer = 'Median' }; Message = '*either*' }
        @{ Arguments = @{ Mask = 'absent.png' }; Message = '*absent.png*does not exist*' }
    ) {
        { $noisy | Repair-Image @Arguments } | Should -Throw $Message
    }
}

Describe 'Repair-Image, to files' {
    BeforeEach { Enter-EmptyFolder }
    AfterEach { Set-Location $ProjectRoot }

    It 'does the main job' {
        New-NoisyFile 'scans/a [1].PNG'
        $null = $Clean | Export-Image scans/b.jpg

        $rows = Get-ChildItem scans | Repair-Image -Destination 'o[1]'

        $rows.Status | Should -Be Repaired, Unchanged
        $rows.Model | Should -Be SaltAndPepper, None
        $rows.PixelsChanged | Should -Be (Find-NoisyPixel 'scans/a [1].PNG').Count, 0
        $rows[0].Destination | Should -Be (Join-Path $PWD 'o[1]' 'a [1].PNG')
        ($rows[0] | Measure-ImageQuality -Reference $Clean).Psnr | Should -BeGreaterThan 45
        Get-Hash 'o[1]/b.jpg' | Should -Be (Get-Hash scans/b.jpg)
    }

    It 'cleans a picture from the web' {
        $file = "$ProjectRoot/../shared/data/real/sp_barbara.png"
        if (-not (Test-Path $file)) { Set-ItResult -Skipped -Because 'the public image data is absent' }

        $row = Get-Item $file | Repair-Image -Destination clean

        $row.Status | Should -Be Repaired
        ($row | Measure-ImpulseNoise).Model | Should -Be None
    }

    It 'gives two results and one error, in order, for good, corrupt, good' {
        New-NoisyFile in/a.png, in/c.png
        Get-Content in/a.png -AsByteStream -TotalCount 200 | Set-Content in/b.png -AsByteStream

        $output = Get-ChildItem in | Repair-Image -Destination out -ThrottleLimit 4 2>&1

        $output[0].Name, (Get-ErrorId $output[1]), $output[2].Name | Should -Be a.png, CorruptImage, c.png
        $output[1].TargetObject | Should -Be (Join-Path $PWD in b.png)
        Get-Tree out | Should -Be a.png, c.png
    }

    It 'keeps input order when the first file is the slowest, and reports progress' {
        $null = Add-ImpulseNoise 0.5 "$ProjectRoot/docs/images/cat.png" | Export-Image in/00.png
        New-NoisyFile (10..40).ForEach{ "in/$_.png" }
        $job = "Import-Module '$Manifest'; Repair-Image '$PWD/in' -Destination '$PWD/out' -ThrottleLimit 3"
        $shell = [powershell]::Create().AddScript($job)

        $shell.Invoke().Name | Should -Be (Get-Tree in)
        $shell.Streams.Progress.StatusDescription | Should -Contain '1 of 32: 00.png'
        $shell.Dispose()
    }

    It 'mirrors a tree from <Way>, leaves stray files alone, and does not read its own output' -ForEach @(
        @{ Way = '-Path'; Run = { Repair-Image -Path in -Recurse -Destination in/out -Force } }
        @{
            Way = 'piped files'
            Run = { Get-ChildItem in -Recurse -Exclude *.txt | Repair-Image -SourceRoot in -Destination in/out -Force }
        }
        @{ Way = 'piped folders'; Run = { Get-ChildItem in -Exclude *.txt | Repair-Image -Recurse -Destination in/out -Force } }
    ) {
        New-NoisyFile in/a.png, in/x/a.png, in/x/y/a.png
        Set-Content in/Thumbs.db, in/x/notes.txt text
        $ErrorActionPreference, $WarningPreference = 'Stop', 'SilentlyContinue'

        (& $Run).Count | Should -Be 3
        (& $Run).Count | Should -Be 3
        Get-Tree in/out | Should -Be a.png, x/a.png, x/y/a.png
    }

    It 'refuses two inputs for one output, even with -Force' {
        New-NoisyFile in/x/a.png, in/y/a.png

        $output = Get-ChildItem in -Recurse | Repair-Image -Destination out -Force -WarningAction Ignore 2>&1

        @($output | Where-Object Status).Count | Should -Be 1
        Get-ErrorId ($output | Where-Object Exception) | Should -Be DestinationConflict
    }

    It 'never writes over its source by way of -Destination' {
        New-NoisyFile in/a.png
        $before = Get-Hash in/a.png

        Get-ErrorId (Get-ChildItem in | Repair-Image -Destination in -Force 2>&1) | Should -Be DestinationConflict
        Get-Hash in/a.png | Should -Be $before
    }

    It 'never writes over its source by way of a link' -Tag Link {
        New-NoisyFile in/a.png
        $null = New-Item link -ItemType $(if ($IsWindows) { 'Junction' } else { 'SymbolicLink' }) -Target "$PWD/in"
        $before = Get-Hash in/a.png

        Get-ErrorId (Get-ChildItem in | Repair-Image -Destination link -Force 2>&1) | Should -Be DestinationConflict
        Get-Hash in/a.png | Should -Be $before
    }

    It 'warns of inputs that it left because they are in the destination' {
        New-NoisyFile in/a.png, out/b.png

        (Get-ChildItem in, out | Repair-Image -Destination out -WarningVariable warning -WarningAction SilentlyContinue).Name |
            Should -Be a.png
        "$warning" | Should -BeLike '*1 input(s)*not read*'
    }

    # With one thread, each output is on disk before the next folder is listed.
    It 'does not count what it has just written among the inputs that it left' {
        New-NoisyFile in/a.png, out/b.png

        $rows = Get-ChildItem in, out |
            Repair-Image -Destination out -ThrottleLimit 1 -WarningVariable warning -WarningAction SilentlyContinue

        $rows.Name | Should -Be a.png
        "$warning" | Should -BeLike '*: 1 input(s)*not read*'
    }

    It 'does not repair again what it has just written to a subfolder' {
        New-NoisyFile in/x/a.png
        $ErrorActionPreference, $WarningPreference = 'Stop', 'Stop'

        $rows = & { Get-Item in/x; Get-Item out/x/a.png } | Repair-Image -Recurse -Destination out -ThrottleLimit 1

        @($rows).Count | Should -Be 1
        Get-Tree out | Should -Be x/a.png
    }

    It 'keeps an existing output unless forced, and resumes with -SkipExisting' {
        New-NoisyFile in/a.png, in/b.png
        $null = New-Item out/a.png -Value old -Force

        { Repair-Image in/a.png -Destination out -ErrorAction Stop } | Should -Throw -ErrorId 'DestinationExists,*'
        (Repair-Image in -Destination out -SkipExisting).Status | Should -Be Skipped, Repaired
        Get-Content out/a.png | Should -Be old
        (Repair-Image in -Destination out -Force).Status | Should -Be Repaired, Repaired
    }

    It 'takes a destination that is named like an image for a file' {
        New-NoisyFile a.png
        $null = Repair-Image a.png -Destination b.bmp
        -join [char[]](Get-Content b.bmp -AsByteStream -TotalCount 2) | Should -Be BM
    }

    It 'writes none of several inputs to one file, and says why once' {
        New-NoisyFile in/a.png, in/b.png, in/c.png

        $output = @(Get-ChildItem in | Repair-Image -Destination all.pdf 2>&1)

        Get-ErrorId $output | Should -Be DestinationConflict
        "$output" | Should -BeLike '*give -Destination a folder*'
        'all.pdf' | Should -Not -Exist
    }

    It 'says on the screen that nothing was saved, and on no stream' {
        New-NoisyFile a.png

        $image = Repair-Image a.png *>&1

        $image | Should -BeOfType ImpulseDenoise.Imaging.RasterImage
        $image | Out-String | Should -Match '(?s)Not saved.*-Destination.*a\.png'
        Import-Image a.png | Out-String | Should -Not -Match 'Not saved'
    }

    It 'says what to type for <Typed>' -ForEach @(
        @{ Typed = 'Repair-Image a.png b.png'; Advice = '*a.png, b.png -Destination*' }
        @{ Typed = 'Repair-Image a.png b.png c.png -Destination out'; Advice = '*commas*' }
        @{ Typed = 'Get-Item . | Repair-Image clean'; Advice = '*-Destination*' }
        @{ Typed = 'Repair-Image a.png -LogPath run.csv'; Advice = '*-Destination or -InPlace*' }
    ) {
        { Invoke-Expression $Typed } | Should -Throw $Advice
    }

    It 'names the output when that cannot be written' {
        New-NoisyFile a.png
        $null = New-Item out/a.png -ItemType Directory

        { Repair-Image a.png -Destination out -ErrorAction Stop } | Should -Throw '*Cannot write*out*a.png*'
        Get-Tree out | Should -BeNullOrEmpty
    }

    It 'writes nothing with -WhatIf' {
        New-NoisyFile a.png
        $before = Get-Hash a.png

        Repair-Image a.png -Destination out -WhatIf
        Repair-Image a.png -InPlace -Backup -WhatIf

        Get-Tree . | Should -Be a.png
        Get-Hash a.png | Should -Be $before
    }
}

Describe 'Repair-Image -InPlace' {
    BeforeEach {
        Enter-EmptyFolder
        New-NoisyFile a.png
        $original = Get-Hash a.png
    }
    AfterEach { Set-Location $ProjectRoot }

    It 'repairs, keeps a backup that later runs leave alone, and does not touch clean files' {
        $null = $Clean | Export-Image b.png

        $rows = Repair-Image . -InPlace -Backup -Confirm:$false

        $rows.Status | Should -Be Repaired, Unchanged
        Get-Hash $rows[0].Backup | Should -Be $original
        (Get-ChildItem | Repair-Image -InPlace -Backup -Force).Status | Should -Be Unchanged, Unchanged
        Get-Tree . | Should -Be a.png, a.png.bak, b.png
    }

    It 'does nothing without an answer' {
        Invoke-NewShell "Import-Module '$Manifest'; try { Repair-Image a.png -InPlace } catch { `$_.Exception.Message }" |
            Should -BeLike '*-Confirm:$false*'
        Get-Hash a.png | Should -Be $original
    }

    It 'never overwrites another backup' {
        Set-Content a.png.bak older

        { Repair-Image a.png -InPlace -Backup -Force -ErrorAction Stop } | Should -Throw -ErrorId 'BackupExists,*'
        (Get-Hash a.png), (Get-Content a.png.bak) | Should -Be $original, older
    }

    It 'refuses an image that is no longer what its file holds' {
        { Add-ImpulseNoise 0.5 a.png | Repair-Image -InPlace -Force -ErrorAction Stop } | Should -Throw -ErrorId 'InvalidInput,*'
        Get-Hash a.png | Should -Be $original
    }

    It 'keeps the mode, on the backup too' -Skip:$IsWindows {
        chmod 640 a.png
        $null = Repair-Image a.png -InPlace -Backup -Force
        (Get-Item a.png, a.png.bak).UnixMode | Should -Be '-rw-r-----', '-rw-r-----'
    }

    It 'keeps the owner when run as root' -Skip:(-not ($IsLinux -and [Environment]::IsPrivilegedProcess)) {
        chown 1234:5678 a.png
        (Repair-Image a.png -InPlace -Force).Status | Should -Be Repaired
        stat -c %u:%g a.png | Should -Be 1234:5678
    }
}
