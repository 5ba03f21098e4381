BeforeDiscovery {
    $root = [IO.Path]::GetFullPath("$PSScriptRoot/../..")
    $pages = @(Get-ChildItem -LiteralPath $root -Filter *.md) + @(Get-ChildItem -LiteralPath "$root/docs" -Filter *.md -Recurse) |
        ForEach-Object { @{ Name = [IO.Path]::GetRelativePath($root, $_.FullName); File = $_.FullName } }
}

BeforeAll {
    . "$PSScriptRoot/Setup.ps1"

    function Get-Prose([string] $Path) { (Get-Content -LiteralPath $Path -Raw) -replace '(?ms)^```.*?^```' }

    # As GitHub makes them: lower case, hyphens for spaces, no punctuation, and a number for a repeat.
    function Get-Anchor([string] $Path) {
        $seen = @{}
        foreach ($heading in [regex]::Matches((Get-Prose $Path), '(?m)^#+ (.+?)\s*$')) {
            $anchor = $heading.Groups[1].Value.ToLowerInvariant() -replace '\]\([^)]*\)' -replace '[^\w\- ]' -replace ' ', '-'
            if ($seen[$anchor]) { "$anchor-$($seen[$anchor])" } else { $anchor }
            $seen[$anchor]++
        }
    }

    function Get-BrokenLink([string] $Path) {
        foreach ($link in [regex]::Matches(((Get-Prose $Path) -replace '`[^`\n]*`'), '\]\((?![a-z]+:)([^)#\s]*)(?:#([^)\s]*))?')) {
            $name, $anchor = [uri]::UnescapeDataString($link.Groups[1].Value), $link.Groups[2].Value
            $target = if ($name) { Join-Path (Split-Path $Path) $name } else { $Path }
            $namesHeading = $anchor -and $target -like '*.md'
            if (-not (Test-Path -LiteralPath $target) -or ($namesHeading -and $anchor -cnotin (Get-Anchor $target))) {
                $link.Value.Substring(2)
            }
        }
    }

    # Besides ours: PowerShell's own, Pester's, and the tasks of build.ps1.
    $verbs = (Get-Verb).Verb -join '|'
    $known = @((Get-Command -Module ImpulseDenoise, Pester, Microsoft.PowerShell.*).Name) +
        (Get-ChildItem -LiteralPath "$ProjectRoot/tools/build").BaseName

    function Get-UnknownCommand([string] $Path) {
        [regex]::Matches((Get-Content -LiteralPath $Path -Raw), "(?<![\w-])($verbs)-[A-Z]\w+").Value | Where-Object { $_ -cnotin $known }
    }
}

Describe 'The page <Name>' -ForEach $pages {
    It 'links only to files and headings that exist' { Get-BrokenLink $File | Should -BeNullOrEmpty }

    It 'names only commands that exist' { Get-UnknownCommand $File | Should -BeNullOrEmpty }
}

Describe 'Get-Help' {
    It 'cites no page that the package lacks' {
        (Select-String -Path "$ProjectRoot/docs/cmdlets/*.md" -Pattern '\]\(\.\./').Filename | Should -BeNullOrEmpty
    }
}

Describe 'These checks' {
    It 'find a missing file, a missing heading and a misnamed command' {
        Set-Content TestDrive:/a.md '# A `b`, c', '[1](a.md#a-b-c) [2](#gone) [3](gone.md) Repair-Image Repair-Picture'

        Get-BrokenLink "$TestDrive/a.md" | Should -Be '#gone', gone.md
        Get-UnknownCommand "$TestDrive/a.md" | Should -Be Repair-Picture
    }
}
