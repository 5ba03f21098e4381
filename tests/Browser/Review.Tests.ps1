BeforeAll {
    . "$PSScriptRoot/Chromium.ps1"

    function Get-ShownName { (Find-InEntry h3).Text | Split-Path -Leaf }
}

AfterAll { $Browser.Quit() }

Describe 'The review page' {
    BeforeEach {
        Enter-EmptyFolder
        $markup, $formula = '<img src=x onerror=alert(1)> #1 100%.png', '=SUM(1,2) "é 日本".png'
        New-NoisyFile in/doubtful.png, "in/$markup", "in/$formula", in/sure.png
        $null = $Clean | Export-Image in/clean.png
        $original = Get-Hash in/sure.png

        # The verdicts are set here, so that the order does not depend on how Auto judges.
        $rows = Repair-Image in -Exclude doubtful.png -InPlace -Backup -Force | Select-Object *
        $confidence = @{ $markup = 0.7; $formula = 0.8; 'sure.png' = 1; 'clean.png' = 0 }
        $rows.ForEach{ $_.Confidence = $confidence[$_.Name] }
        $path = Convert-Path in/doubtful.png
        $rows += [pscustomobject]@{
            Path = $path; Destination = $path; Status = 'Unchanged'; PixelsChanged = 0
            Model = 'None'; Suspected = 'SaltAndPepper'; Confidence = 0.5; Reason = 'The spots may be stars.'
        }
        Open-Page ($rows | Export-DenoiseReport audit.html -ErrorAction Stop)
    }
    AfterEach {
        Set-Location $ProjectRoot
        Get-Complaint | Should -BeNullOrEmpty
    }

    It 'steps through the files, the least sure first, each with its reason and pictures' {
        (Find-InEntry .reason).Text | Should -Be 'The spots may be stars.'
        (Find-InEntry figcaption).Text | Should -Contain 'If repaired'

        foreach ($name in 'doubtful.png', $markup, $formula, 'sure.png', 'sure.png') {
            Get-ShownName | Should -BeExactly $name
            Assert-PicturesShown
            Send-Key $Keys::ArrowRight
        }

        Send-Key $Keys::ArrowLeft
        Get-ShownName | Should -BeExactly $formula
        (Find-Part '#list option')[0].Click()
        Get-ShownName | Should -Be doubtful.png
    }

    It 'has a large page and its three places in view without scrolling' {
        $null = Add-ImpulseNoise 0.05 "$ProjectRoot/docs/images/cat.png" -Seed 1 | Export-Image cat.png
        Open-Page (Repair-Image cat.png -Destination out | Export-DenoiseReport cat.html)
        Assert-PicturesShown

        $parts = Find-InEntry ':is(.sheet, .place)'

        $parts.Count | Should -Be 4
        $parts[0].Size.Height | Should -BeGreaterThan 250
        $parts.ForEach{ $_.Location.Y + $_.Size.Height } | Should -BeLessOrEqual $Browser.ExecuteScript('return innerHeight')
        $parts.ForEach{ $_.Location.X + $_.Size.Width } | Should -BeLessOrEqual $Browser.ExecuteScript('return innerWidth')
    }

    It 'flips the whole page, hides its marks, and zooms' {
        function Get-Opacity { (Find-InEntry ':is(.before, .marks)').ForEach{ [double]$_.GetCssValue('opacity') -gt 0 } }
        function Get-Width { (Find-InEntry .sheet).Size.Width }
        $fitted = Get-Width
        Get-Opacity | Should -Be $false, $true

        Send-Key 'fm++'
        Get-Opacity | Should -Be $true, $false
        Get-Width | Should -BeGreaterThan (2 * $fitted)

        (Find-InEntry .window).Click()
        Send-Key 0
        Get-Opacity | Should -Be $false, $false
        Get-Width | Should -Be $fitted

        (Find-InEntry .place)[0].Click()
        Get-Width | Should -BeGreaterThan $fitted
    }

    It 'shows the commands for this run' {
        (Find-Part '#steps summary').Click()

        (Find-Part '#steps pre').Text -replace '.*\| ' | Should -Be Undo-ImageRepair, 'Repair-Image -IncludeSuspected -InPlace -Backup'
    }

    It 'links to the files, whatever their names' {
        (Find-Part '#next').Click()
        $links = (Find-InEntry a).ForEach{ $_.GetDomProperty('href') }

        $links.ForEach{ [uri]::UnescapeDataString($_) | Split-Path -Leaf } | Should -Be "$markup.bak", $markup
        $Browser.Navigate().GoToUrl($links[1])
        (Find-Part img).GetDomProperty('naturalWidth') | Should -Be $Clean.Width
    }

    It 'filters by text and by kind, and takes no letter of the filter for a decision' {
        (Find-Part '#search').SendKeys('SURE.png')
        Get-ShownName | Should -Be sure.png
        (Find-Part '#tally').Text | Should -Be '0 kept, 0 rejected, 4 undecided'

        (Find-Part '#search').SendKeys('k')
        (Find-Part '#position').Text | Should -Be 'No file matches'

        (Find-Part '#search').SendKeys($Keys::Backspace * 9)
        (Find-Part '#kind option').Where{ $_.Text -eq 'Repaired' }.Click()
        (Find-Part '#position').Text | Should -Be '1 of 3'
        (Find-Part '#reject-rest').Click()
        (Find-Part '#tally').Text | Should -Be '0 kept, 3 rejected, 1 undecided'
    }

    It 'remembers decisions when it is opened again' {
        Send-Key "kr$($Keys::ArrowLeft)ukr"

        $Browser.Navigate().Refresh()

        (Find-Part '#tally').Text | Should -Be '2 kept, 1 rejected, 1 undecided'
    }

    It 'saves a review that undoes what was rejected and repairs what was kept' {
        Send-Key krr
        (Find-Part '#keep').Click()

        $review = Save-Review

        $review.Decision | Should -Be Keep, Reject, Reject, Keep
        $review.ForEach{ $_.PSObject.Properties.Value } -match '^[=+@-]' | Should -BeNullOrEmpty
        ($review | Undo-ImageRepair -ErrorAction Stop).Name | Should -BeExactly $markup, $formula
        ($review | Repair-Image -IncludeSuspected -InPlace -Force -ErrorAction Stop).Name | Should -Be doubtful.png
        $markup, $formula, 'doubtful.png', 'sure.png' | ForEach-Object { (Get-Hash "in/$_") -eq $original } |
            Should -Be $true, $true, $false, $false
    }
}
