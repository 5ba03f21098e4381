BeforeAll {
    . "$PSScriptRoot/Setup.ps1"

    # The one block of docs/recipes.md that holds the text.
    function Get-Recipe([string] $Text) {
        $blocks = [regex]::Matches((Get-Content -LiteralPath "$ProjectRoot/docs/recipes.md" -Raw), '(?ms)^```powershell\r?\n(.+?)^```')
        $found = @($blocks.ForEach{ $_.Groups[1].Value }.Where{ $_.Contains($Text) })
        if ($found.Count -ne 1) { throw "$($found.Count) recipes hold '$Text'." }
        $found[0]
    }

    $modulePath = $env:PSModulePath
    $env:PSModulePath = "$(Install-TestModule)$([IO.Path]::PathSeparator)$modulePath"
}

AfterAll { $env:PSModulePath = $modulePath }

Describe 'The recipe' {
    BeforeEach { Enter-EmptyFolder }
    AfterEach { Set-Location $ProjectRoot }

    It 'for an archive works for one file, resumes, and reports on both parts' {
        $run = [scriptblock]::Create((Get-Recipe 'clean -LogPath run.csv -ErrorVariable'))
        New-NoisyFile archive/a.png
        $null = & $run
        New-NoisyFile archive/b.png
        Set-Content archive/broken.png 'not a picture'

        $null = & $run 2>$null

        Get-Content audit.html -Raw | Should -Match '(?s)<dt>Repaired</dt>\s*<dd>2</dd>.*<dt>Failed</dt>\s*<dd>1</dd>'
        (Import-Csv run.csv | Undo-ImageRepair -ErrorAction Stop).Name | Should -Be a.png, b.png
    }

    Context 'for a nightly job' {
        BeforeAll {
            function Invoke-Night {
                Set-Content nightly.ps1 (Get-Recipe '#Requires')
                $null = & $Shell[0] @($Shell | Select-Object -Skip 1) -NoProfile -NonInteractive -File nightly.ps1 2>&1
                $LASTEXITCODE
            }

            function Get-LastLog([string] $Extension) { Get-ChildItem "logs/*.$Extension" | Sort-Object Name | Select-Object -Last 1 }
        }

        It 'takes only new and replaced files, and keeps one log' {
            New-NoisyFile archive/old.png, archive/1998/replaced.png
            Get-ChildItem archive -Recurse -File | ForEach-Object { $_.LastWriteTimeUtc = [datetime]::new(2001, 2, 3) }
            Invoke-Night | Should -Be 0
            Invoke-Night | Should -Be 0
            (Import-Csv logs/repairs.csv).Count | Should -Be 2

            New-NoisyFile 'archive/new é.png'
            $null = $Clean | Export-Image archive/1998/replaced.png -Force
            (Get-Item archive/1998/replaced.png).LastWriteTimeUtc = [datetime]::new(1999, 2, 3)
            Set-Content archive/broken.png 'not a picture'
            Invoke-Night | Should -Be 1

            (Import-Csv logs/repairs.csv | Select-Object -Skip 2).Name | Sort-Object | Should -Be broken.png, 'new é.png', replaced.png
            Get-Content (Get-LastLog txt) | Should -BeLike '*broken.png*'
            Get-Content (Get-LastLog html) -Raw | Should -Match '<dt>Failed</dt>\s*<dd>1</dd>'
            (Get-ChildItem logs/*.html).Count | Should -Be 3
        }

        It 'reports doubt on a night with a failure too' {
            Set-Content nightly.ps1 (Get-Recipe '#Requires')
            function Repair-Image {
                [CmdletBinding()] param([Parameter(ValueFromRemainingArguments)] $Rest)
                Write-Error 'A file failed.'
                [pscustomobject]@{ Path = 'a.png'; Status = 'Unchanged'; PixelsChanged = 0; Suspected = 'Speckle' }
            }

            ./nightly.ps1 2>$null

            $LASTEXITCODE | Should -Be 3
        }

        It 'fails if the source is missing' {
            Invoke-Night | Should -Be 1

            Get-Content (Get-LastLog txt) | Should -BeLike '*archive*does not exist*'
        }
    }

    It 'for a Pester gate passes only when both folders have pictures' {
        $spoil = [ordered]@{
            'whole'        = {}
            'no-photos'    = { Remove-Item photos -Recurse }
            'empty-photos' = { Remove-Item photos/* }
            'no-scans'     = { Remove-Item scans -Recurse }
            'empty-scans'  = { Remove-Item scans/* }
        }
        foreach ($case in $spoil.Keys) {
            Push-Location -LiteralPath (New-Item $case -ItemType Directory).FullName
            $null = $Clean | Export-Image photos/a.png
            New-NoisyFile scans/a.png
            Set-Content Gate.Tests.ps1 (Get-Recipe 'Describe ')
            & $spoil[$case]
            Pop-Location
        }

        $gate = { Push-Location $_; (Invoke-Pester -PassThru -Output None).Result; Pop-Location }
        Invoke-NewShell "Import-Module '$((Get-Module Pester).ModuleBase)/Pester.psd1'; -split '$($spoil.Keys)' | ForEach-Object {$gate}" |
            Should -Be Passed, Failed, Failed, Failed, Failed
    }
}
