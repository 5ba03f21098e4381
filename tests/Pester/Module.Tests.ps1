BeforeAll { . "$PSScriptRoot/Setup.ps1" }

Describe 'The module' {
    BeforeEach { Enter-EmptyFolder }
    AfterEach { Set-Location $ProjectRoot }

    It 'works beside another ImageSharp loaded <Order>' -ForEach @(@{ Order = 'first' }, @{ Order = 'last' }) {
        $null = New-TestImage -Channels 3 | Export-Image a.bmp
        $ours = "Import-Module '$Manifest'; (Import-Image a.bmp | Export-Image b.webp -Force | Import-Image).Width"
        $theirs = "Add-Type -Path '$env:NUGET_PACKAGES/sixlabors.imagesharp/1.0.3/lib/netcoreapp3.1/SixLabors.ImageSharp.dll'"
        $check = '$image = [SixLabors.ImageSharp.Image]::Load("$PWD/a.bmp"); $image.Height; ' +
            '$image.GetType().Assembly.GetName().Version.Major'

        Invoke-NewShell $(if ($Order -eq 'first') { "$theirs; $ours; $check" } else { "$ours; $theirs; $check" }) | Should -Be 48, 40, 1
    }

    It 'keeps its libraries out of the default context, and survives -Force and removal' {
        $null = $Clean | Export-Image a.tif
        Invoke-NewShell @"
Import-Module '$Manifest'; `$image = Import-Image a.tif
Import-Module '$Manifest' -Force; (`$image | Repair-Image).Width
Remove-Module ImpulseDenoise; Import-Module '$Manifest'; (`$image | Repair-Image).Width
@([Runtime.Loader.AssemblyLoadContext]::Default.Assemblies -match 'ImageSharp|BitMiracle').Count
"@ | Should -Be 48, 48, 0
    }

    It 'completes <Line>' -ForEach @(
        @{ Line = 'Repair-Image -Method Tt'; Expected = 'Ttsd' }
        @{ Line = 'Repair-Image -Restorer fs'; Expected = 'Fswm' }
        @{ Line = 'Find-NoisyPixel -Detector Ex'; Expected = 'Extreme' }
        @{ Line = 'Add-ImpulseNoise -Model Sa'; Expected = 'SaltAndPepper' }
        @{ Line = 'Export-Image -Format We'; Expected = 'WebP' }
    ) {
        (TabExpansion2 $Line $Line.Length).CompletionMatches.CompletionText | Should -Be $Expected
    }

    It 'lists methods by name or pattern' {
        (Get-DenoiseMethod | Where-Object Kind -EQ Published).Name | Should -Be Ttsd, Dbcwmf, Atirf, FonSon, Region
        (Get-DenoiseMethod tts*).Parameters.Where{ $_.Name -eq 'K' }.Default | Should -Be 0.5
        { Get-DenoiseMethod Nope -ErrorAction Stop } | Should -Throw "*'Nope'*"
    }

    It 'shows every kind of output as a table that fits 80 columns' {
        $noisy = $Clean | Add-ImpulseNoise 0.1
        $map = $noisy | Find-NoisyPixel
        $outputs = $noisy, $map, ($map | Measure-NoiseDetection), ($noisy | Measure-ImageQuality), ($noisy | Measure-ImpulseNoise),
            ($noisy | Repair-Image -Destination out), ($noisy | Find-NoisyPixel -AsPixel)[0], (Get-DenoiseMethod Auto)

        foreach ($output in $outputs) {
            $narrow, $wide = 80, 200 | ForEach-Object { , (($output | Out-String -Width $_ -Stream) -notmatch '^\s*(Folder:|$)') }
            $narrow.Count | Should -Be 3
            $narrow[0] | Should -Be $wide[0]
        }
    }

    It 'shows the folder and the whole name of each file' {
        $name = 'parish register, baptisms 1871 to 1904, page 0412.png'
        New-NoisyFile "in/1998/$name"

        foreach ($rows in (Measure-ImpulseNoise in -Recurse), (Repair-Image in -Recurse -Destination out)) {
            $table = $rows | Out-String -Width 300
            $table | Should -BeLike "*Folder: $(Join-Path $PWD in 1998)*$name*"
            ($rows | Out-String -Width 80) -replace '\s' | Should -BeLike "*$($name -replace '\s')*"
        }
    }
}
