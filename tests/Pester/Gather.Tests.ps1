BeforeDiscovery { $hasGit = [bool](Get-Command git -CommandType Application -ErrorAction Ignore) }

BeforeAll { $ProjectRoot = [IO.Path]::GetFullPath("$PSScriptRoot/../..") }

Describe 'The Gather task' -Skip:(-not $hasGit) {
    BeforeAll {
        $clones = Join-Path $TestDrive clones
        $everyByte = [byte[]](0..255) + [byte[]](13, 10)
        $allowedProtocols = $env:GIT_ALLOW_PROTOCOL
        $env:GIT_ALLOW_PROTOCOL = 'file'

        # Commits the file, and returns its row of a list.
        function Add-Commit([string] $Repository, [string] $Path, [byte[]] $Content, [string] $File) {
            $source = New-Item "$clones/$Repository/$Path" -Force
            [IO.File]::WriteAllBytes($source.FullName, $Content)
            $git = '-C', "$clones/$Repository", '-c', 'user.name=Test', '-c', 'user.email=test@example.invalid',
            '-c', 'commit.gpgSign=false', '-c', 'core.autocrlf=false'
            git @git init --quiet
            git @git add --all
            git @git commit --quiet --message 'Add a file'
            $commit = git @git rev-parse HEAD
            @{ file = $File; repository = $Repository; commit = $commit; path = $Path; sha256 = (Get-FileHash $source).Hash }
        }

        function Copy-Row([hashtable] $Row, [hashtable] $Changes) {
            $copy = $Row.Clone()
            foreach ($column in $Changes.Keys) { $copy[$column] = $Changes[$column] }
            $copy
        }

        # Returns all that the task said, and the error that it ended with.
        function Invoke-Gather([hashtable[]] $Rows) {
            $Rows | ForEach-Object { [pscustomobject]$_ } | Export-Csv "$TestDrive/list.tsv" -Delimiter "`t" -UseQuotes Never
            $failure = $null
            $said = try { & "$ProjectRoot/build.ps1" Gather -Data $data -From $clones -List "$TestDrive/list.tsv" 3>&1 }
            catch { $failure = "$_" }
            @{ Said = $said -join "`n"; Failure = $failure }
        }

        function Get-Gathered {
            [IO.Directory]::GetFiles($data, '*', 'AllDirectories') |
                ForEach-Object { [IO.Path]::GetRelativePath($data, $_).Replace('\', '/') } | Sort-Object
        }

        $old = Add-Commit one/pictures 'test set/a b.png' $everyByte set/old.png
        $new = Add-Commit one/pictures 'test set/a b.png' (1, 2, 3) set/new.png
        $other = Add-Commit two/scans page.tif (4, 5) deep/er/page.tif

        # One repository sends files on request, as GitHub does. The other sends the whole commit.
        git -C "$clones/one/pictures" config uploadpack.allowFilter true
    }

    AfterAll { $env:GIT_ALLOW_PROTOCOL = $allowedProtocols }

    BeforeEach { $data = Join-Path $TestDrive (New-Guid) 'data [1]' }

    It 'gets each file as it was at its commit, and leaves nothing else' {
        $run = Invoke-Gather $old, $new, $other

        $run.Failure | Should -BeNullOrEmpty
        $run.Said | Should -Match '3 of 3 files'
        Get-Gathered | Should -Be 'deep/er/page.tif', 'set/new.png', 'set/old.png'
        [IO.File]::ReadAllBytes("$data/set/old.png") | Should -Be $everyByte
        [IO.File]::ReadAllBytes("$data/set/new.png") | Should -Be 1, 2, 3
    }

    It 'resumes, without asking again for what it has' {
        $null = Invoke-Gather $old
        $null = [IO.Directory]::CreateDirectory("$data/.gathering")
        [IO.File]::WriteAllText("$data/.gathering/download", 'cut off')

        $run = Invoke-Gather (Copy-Row $old @{ repository = 'since/deleted' }), $other

        $run.Failure | Should -BeNullOrEmpty
        Get-Gathered | Should -Be 'deep/er/page.tif', 'set/old.png'
    }

    It 'names a file whose <Column> is wrong, and gets the rest' -ForEach @(
        @{ Column = 'repository'; Value = 'no/such'; Cause = 'git says: .*no.such' }
        @{ Column = 'commit'; Value = '1' * 40; Cause = 'git says: .*1{40}' }
        @{ Column = 'path'; Value = 'absent.png'; Cause = 'git says: .*absent.png' }
        @{ Column = 'sha256'; Value = '0' * 64; Cause = 'another SHA-256' }
    ) {
        $run = Invoke-Gather (Copy-Row $new @{ file = 'set/bad.png'; $Column = $Value }), $new, $other

        $run.Failure | Should -Match 'Could not get 1 file\(s\): set/bad.png\.'
        $run.Said | Should -Match "set/bad.png, from .*$Cause"
        Get-Gathered | Should -Be 'deep/er/page.tif', 'set/new.png'
    }

    It 'names a different file that is in the way, and keeps it' {
        $null = [IO.Directory]::CreateDirectory("$data/set")
        [IO.File]::WriteAllText("$data/set/new.png", 'my own')

        $run = Invoke-Gather $new

        $run.Failure | Should -Match 'set/new.png'
        $run.Said | Should -Match 'left alone'
        [IO.File]::ReadAllText("$data/set/new.png") | Should -Be 'my own'
    }
}

Describe 'The lists of test images' {
    BeforeAll {
        $public = Import-Csv -LiteralPath "$ProjectRoot/tools/quality/public-files.tsv" -Delimiter "`t"
        $prepared = Import-Csv -LiteralPath "$ProjectRoot/tools/quality/prepared-files.tsv" -Delimiter "`t"
    }

    It 'pin each public file to a whole commit' {
        $public | Should -Not -BeNullOrEmpty
        $public.Where{ $_.repository -notmatch '^[\w-]+/[\w.-]+$' -or $_.commit -notmatch '^[0-9a-f]{40}$' }.file | Should -BeNullOrEmpty
    }

    It 'say how each prepared file differs from its source' {
        $prepared | Should -Not -BeNullOrEmpty
        $prepared.Where{ -not $_.changes }.file | Should -BeNullOrEmpty
    }

    It 'give each file a checksum, and a place of its own inside the data folder' {
        $all = $public + $prepared
        $all.Where{ $_.file -notmatch '^(\w+/)+\w[\w.-]*$' -or $_.sha256 -notmatch '^[0-9a-f]{64}$' }.file | Should -BeNullOrEmpty
        ($all | Group-Object file | Where-Object Count -GT 1).Name | Should -BeNullOrEmpty
    }
}
