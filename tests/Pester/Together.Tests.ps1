BeforeAll {
    . "$PSScriptRoot/Setup.ps1"

    # Frames of 96x96 in which eight stars move, and a site too faint for one frame to show stays at (50, 41).
    function New-Series([int] $Count = 5, [int] $Heat = 60) {
        $random = [Random]::new(1)
        $null = New-Item -ItemType Directory frames
        foreach ($number in 1..$Count) {
            $samples = [uint16[]]::new(96 * 96)
            for ($i = 0; $i -lt $samples.Length; $i++) { $samples[$i] = 4000 + $random.Next(40) }
            foreach ($star in 1..8) {
                $middle = 96 * (10 * $star + $number % 3) + ($star * 37 + $number * 7) % 80 + 8
                foreach ($step in -97, -96, -95, -1, 1, 95, 96, 97) { $samples[$middle + $step] += 700 }
                $samples[$middle] += 2000
            }
            $samples[96 * 41 + 50] = 4020 + $Heat
            $null = [ImpulseDenoise.Imaging.RasterImage]::FromSamples(96, 96, 1, $samples) | Export-Image "frames/$number.tif"
        }
    }
}

Describe '-Together' {
    BeforeEach {
        Enter-EmptyFolder
        New-Series
    }
    AfterEach { Set-Location $ProjectRoot }

    It 'repairs the site that no frame shows alone, and judges a stranger and a bad file by themselves' {
        New-NoisyFile frames/photo.png
        Set-Content frames/broken.png 'no picture'

        $rows = Get-ChildItem frames | Repair-Image -Destination clean -Together -ErrorVariable failures -ErrorAction SilentlyContinue

        (Measure-ImpulseNoise frames -Filter *.tif -WarningAction Ignore).Model | Should -Not -Contain HotPixels
        $rows.Name | Should -Be '1.tif', '2.tif', '3.tif', '4.tif', '5.tif', 'photo.png'
        $rows.Model | Should -Be (@('HotPixels') * 5 + 'SaltAndPepper')
        $rows[0..4].PixelsChanged | Should -Be 1, 1, 1, 1, 1
        (Import-Image clean/3.tif).GetSample(50, 41) | Should -BeLessThan 4045
        @($failures | Where-Object { "$_" -like '*broken.png*' }).Count | Should -Be 1
    }

    It 'gives Measure-ImpulseNoise the same verdict' {
        $rows = Measure-ImpulseNoise frames -Together

        $rows.Model | Should -Be (@('HotPixels') * 5)
        $rows[0].Reason | Should -BeLike 'Comparing 5 frames*'
    }

    It 'writes nothing under -WhatIf, and in place can be undone by path' {
        $before = Get-ChildItem frames | ForEach-Object { Get-Hash $_ }
        $null = Repair-Image frames -InPlace -Backup -Together -WhatIf
        Get-ChildItem frames | ForEach-Object { Get-Hash $_ } | Should -Be $before

        (Repair-Image frames -InPlace -Backup -Together -Force).Status | Should -Be (@('Repaired') * 5)
        $null = Undo-ImageRepair (1..5).ForEach{ "frames/$_.tif" } -Confirm:$false

        Get-ChildItem frames | ForEach-Object { Get-Hash $_ } | Should -Be $before
    }

    It 'is refused with a method that cannot use it' {
        { Repair-Image frames -Together -Method Median } | Should -Throw '*-Together needs*'
    }
}
