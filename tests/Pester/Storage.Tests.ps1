BeforeDiscovery {
    $isRealWindows = $IsWindows -and -not $env:IMPULSEDENOISE_EMULATOR
}

BeforeAll {
    . "$PSScriptRoot/Setup.ps1"

    function Repair-InPlace([string] $Path) { Repair-Image -LiteralPath $Path -Method Fast -InPlace -Backup -Confirm:$false }

    function Get-AccessList([string] $Path) { (Get-Acl -LiteralPath $Path).GetSecurityDescriptorSddlForm('Access') -replace '^D:[A-Z]*' }

    function Protect-File([string] $Path) {
        $acl = [Security.AccessControl.FileSecurity]::new()
        $acl.SetAccessRuleProtection($true, $false)
        $me = [Security.Principal.WindowsIdentity]::GetCurrent().User
        $acl.AddAccessRule([Security.AccessControl.FileSystemAccessRule]::new($me, 'FullControl', 'Allow'))

        # Wine honours a list that a file is created with, but not a later change.
        $file = Get-Item $Path
        $bytes = [IO.File]::ReadAllBytes($file)
        $file.Delete()
        $stream = [IO.FileSystemAclExtensions]::Create($file, 'CreateNew', 'FullControl', 'None', 4096, 'None', $acl)
        try { $stream.Write($bytes) } finally { $stream.Dispose() }
    }
}

Describe 'Files on disk' {
    BeforeEach {
        Enter-EmptyFolder
        New-NoisyFile scan.png
        $original = Get-Hash scan.png
    }
    AfterEach { Set-Location $ProjectRoot }

    Context 'with permissions of their own' {
        It 'give outputs, backups and replacements no wider mode (Unix)' -Skip:$IsWindows {
            $null = $Clean | Export-Image clean.png
            chmod 600 scan.png clean.png

            $null = Repair-Image scan.png, clean.png -Method Fast -Destination out
            $null = Import-Image scan.png | Export-Image out/scan.tif
            $null = Repair-InPlace scan.png

            (Get-Item out/*, scan.png, scan.png.bak).UnixMode | Should -Be (@('-rw-------') * 5)
        }

        It 'give backups and replacements the same access list (Windows)' -Skip:(-not $IsWindows) {
            $usual = Get-AccessList scan.png
            Protect-File scan.png
            $private = Get-AccessList scan.png

            $null = Repair-InPlace scan.png

            $private | Should -Not -Be $usual
            Get-AccessList scan.png.bak | Should -Be $private
            Get-AccessList scan.png | Should -Be $private
        }

        It 'give outputs the same access list (Windows; Wine cannot mark one as protected)' -Skip:(-not $isRealWindows) {
            Protect-File scan.png

            $null = Repair-Image scan.png -Method Fast -Destination out

            Get-AccessList out/scan.png | Should -Be (Get-AccessList scan.png)
        }

        It 'stay read-only when they are repaired by force' {
            (Get-Item scan.png).IsReadOnly = $true

            $null = Repair-Image scan.png -Method Fast -InPlace -Backup -Force

            Get-Hash scan.png | Should -Not -Be $original
            (Get-Item scan.png).IsReadOnly | Should -BeTrue
            Get-Tree . | Should -Be scan.png, scan.png.bak
        }
    }

    Context 'that another program holds open' {
        It 'for reading can be repaired to a destination' {
            $held = [IO.File]::Open("$PWD/scan.png", 'Open', 'Read', 'Read')
            try { (Repair-Image scan.png -Method Fast -Destination out).Status | Should -Be Repaired }
            finally { $held.Dispose() }
        }

        It 'for itself alone are an error, and the batch goes on' {
            New-NoisyFile second.png
            $held = [IO.File]::Open("$PWD/scan.png", 'Open', 'ReadWrite', 'None')
            try {
                $null = Repair-Image scan.png, second.png -Method Fast -Destination out -ErrorVariable errors -ErrorAction SilentlyContinue
            }
            finally { $held.Dispose() }

            Get-ErrorId $errors | Should -Be ReadFailed
            "$errors" | Should -BeLike '*scan.png*another process*'
            Get-Tree out | Should -Be second.png
        }

        It 'for reading are left whole by a repair in place (Windows)' -Skip:(-not $IsWindows) {
            $held = [IO.File]::Open("$PWD/scan.png", 'Open', 'Read', 'Read')
            try { $null = Repair-Image scan.png -Method Fast -InPlace -Confirm:$false -ErrorVariable errors -ErrorAction SilentlyContinue }
            finally { $held.Dispose() }

            Get-ErrorId $errors | Should -Be WriteFailed
            "$errors" | Should -BeLike '*scan.png*another process*'
            Get-Hash scan.png | Should -Be $original
            Get-Tree . | Should -Be scan.png
        }
    }

    Context 'with awkward names' {
        It 'are repaired at the end of a path of over 260 letters' {
            $deep = Join-Path ('a' * 100) ('b' * 100) (('c' * 100) + '.png')
            New-NoisyFile "in/$deep"

            $null = Repair-Image in -Recurse -Method Fast -Destination out
            $null = Repair-InPlace "in/$deep"

            Get-Hash "in/$deep.bak" | Should -Be $original
            Get-Hash "in/$deep" | Should -Not -Be $original
            Get-Hash "in/$deep" | Should -Be (Get-Hash "out/$deep")
        }

        It 'that differ only in case never share an output' {
            New-NoisyFile first/page.png
            New-NoisyFile second/PAGE.png -Density 0.2
            $ignoresCase = Test-Path first/PAGE.png

            $rows = Repair-Image first/page.png, second/PAGE.png -Method Fast -Destination out -Force -WarningAction Ignore `
                -ErrorVariable errors -ErrorAction SilentlyContinue

            @(Get-ErrorId $errors) -contains 'DestinationConflict' | Should -Be $ignoresCase
            @(Get-Tree out).Count | Should -Be @($rows).Count
            Get-Hash out/page.png | Should -Be (Get-Hash (Repair-Image first -Method Fast -Destination expected).Destination)
        }

        It 'are not overwritten through a destination that differs from their folder only in case' {
            New-NoisyFile in/page.png

            $null = Repair-Image in -Method Fast -Destination IN -Force -ErrorAction SilentlyContinue

            Get-Hash in/page.png | Should -Be $original
        }
    }
}
