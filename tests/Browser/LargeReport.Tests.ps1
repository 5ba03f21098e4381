BeforeAll { . "$PSScriptRoot/Chromium.ps1" }

AfterAll { $Browser.Quit() }

Describe 'A report of 10,000 files, of which 1,000 were repaired' {
    BeforeAll {
        Enter-EmptyFolder
        $photo = Import-Image "$ProjectRoot/docs/images/cat.png"
        1..1000 | ForEach-Object { $null = $photo | Add-ImpulseNoise 0.02 -Seed $_ | Export-Image "in/noisy $_.png" }
        $repaired = Repair-Image in -Method Dbcwmf -Destination out
        $unchanged = foreach ($name in (1..9000).ForEach{ "clean $_.png" }) {
            [pscustomobject]@{ Path = "$PWD/in/$name"; Destination = "$PWD/out/$name"; Status = 'Unchanged'; PixelsChanged = 0 }
        }

        $writing = Measure-Command { $page = $repaired + $unchanged | Export-DenoiseReport audit.html -ErrorAction Stop }

        # A browser's first page pays for starting its renderer, so a small one goes first.
        Open-Page ($repaired[0] | Export-DenoiseReport small.html)
        $opening = Measure-Command { Open-Page $page }
        $pictures = Get-ChildItem audit.html.* | Get-ChildItem | Measure-Object Length -Sum
        Write-Host ("Photographs of {0}x{1}: written in {2:F1} s, opened in {3:F2} s; the page has {4:F1} MB and its pictures {5:F0} MB." -f
            $photo.Width, $photo.Height, $writing.TotalSeconds, $opening.TotalSeconds, ($page.Length / 1e6), ($pictures.Sum / 1e6))
    }
    AfterAll { Set-Location $ProjectRoot }
    AfterEach { Get-Complaint | Should -BeNullOrEmpty }

    It 'loads only the pictures in view' {
        Assert-PicturesShown

        $Browser.ExecuteScript('return Array.from(document.images).filter(image => image.naturalWidth).length') |
            Should -Be (Find-InEntry img).Count
    }

    It 'sorts, filters and pages its table' {
        (Find-Part '#files th button')[0].Click()
        (Find-Part '#files input').SendKeys('noisy')
        (Find-Part '#files .pager button')[1].Click()

        (Find-Part '#files .pager span').Text | Should -Be '51 to 100 of 1000'
        (Find-Part '#files td')[0].Text | Should -BeLike '*noisy 51.png'
    }

    It 'finds one file, and saves a decision on each' {
        (Find-Part '#keep-rest').Click()
        (Find-Part '#search').SendKeys("noisy 777.png$($Keys::Enter)r")
        Assert-PicturesShown

        $review = Save-Review

        $review.Count | Should -Be 1000
        ($review | Undo-ImageRepair -ErrorAction Stop).Name | Should -Be 'noisy 777.png'
    }
}
