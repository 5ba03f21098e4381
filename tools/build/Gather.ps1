# Gets the public test images with git, and checks each against its SHA-256. Run it again to resume. See docs/test-data.md.
param(
    # The folder to fill. The default is where the benchmarks, the tests and the trainer look.
    [string] $Data = "$PSScriptRoot/../../../shared/data",

    # Where the repositories are, each as owner/name: an address, or a folder of clones.
    [string] $From = 'https://github.com',

    # The files to get, with the columns file, repository, commit, path and sha256 between tabs.
    [string] $List = "$PSScriptRoot/../quality/public-files.tsv"
)

. "$PSScriptRoot/Common.ps1"

# Throws git's own message if it fails. The output is copied as bytes, which a pipeline would decode.
function Invoke-Git {
    param([string] $Repository, [string[]] $ArgumentList, [IO.Stream] $Output = [IO.Stream]::Null)

    $start = [Diagnostics.ProcessStartInfo]::new($git, [string[]](@('--git-dir', $Repository) + $ArgumentList))
    $start.RedirectStandardOutput = $start.RedirectStandardError = $true

    # A host answers for a deleted repository by asking for a password.
    $start.Environment['GIT_TERMINAL_PROMPT'] = '0'
    $start.Environment['GCM_INTERACTIVE'] = 'never'

    $process = [Diagnostics.Process]::Start($start)
    try {
        $complaint = $process.StandardError.ReadToEndAsync()
        $process.StandardOutput.BaseStream.CopyTo($Output)
        $process.WaitForExit()
        if ($process.ExitCode) { throw "git says: $(($complaint.Result -replace '\s+', ' ').Trim())" }
    }
    finally { $process.Dispose() }
}

# Fetches one commit's listing alone. Git then gets each file when it is asked for, and no others.
function Initialize-Clone {
    param([string] $Clone, [string] $Repository, [string] $Commit)

    Reset-Folder $Clone
    Invoke-Git $Clone init, --bare, --quiet
    Invoke-Git $Clone remote, add, origin, "$From/$Repository"
    Invoke-Git $Clone fetch, --quiet, --depth=1, --filter=blob:none, origin, $Commit
}

function Test-Checksum {
    param([string] $Path, [string] $Sha256)

    (Get-FileHash -LiteralPath $Path -Algorithm SHA256).Hash -eq $Sha256
}

# A file takes its place only once it is whole and right.
function Save-File {
    param([string] $Clone, [psobject] $Row)

    $download = Join-Path $scratch download
    $stream = [IO.File]::Create($download)
    try { Invoke-Git $Clone cat-file, blob, "$($Row.commit):$($Row.path)" $stream }
    finally { $stream.Dispose() }
    if (-not (Test-Checksum $download $Row.sha256)) { throw 'What the repository holds has another SHA-256 than the list gives.' }

    $target = Join-Path $Data $Row.file
    $null = [IO.Directory]::CreateDirectory([IO.Path]::GetDirectoryName($target))
    [IO.File]::Move($download, $target)
}

function Add-Failure {
    param([psobject] $Row, [string] $Cause)

    $failed.Add($Row.file)
    Write-Warning "$($Row.file), from $($Row.repository): $Cause"
}

function Save-FilesOfCommit {
    param([psobject[]] $Rows)

    $clone = Join-Path $scratch clone
    try { Initialize-Clone $clone $Rows[0].repository $Rows[0].commit }
    catch {
        foreach ($row in $Rows) { Add-Failure $row $_.Exception.Message }
        return
    }

    foreach ($row in $Rows) {
        try { Save-File $clone $row }
        catch { Add-Failure $row $_.Exception.Message }
    }
}

$git = Get-Command git -CommandType Application -ErrorAction Ignore | Select-Object -First 1 -ExpandProperty Source
if (-not $git) { throw 'This task needs git, which is not on the PATH.' }
if ($From -notmatch '://') { $From = Convert-Path -LiteralPath $From }
$From = $From.TrimEnd('/')
$Data = [IO.Path]::GetFullPath($ExecutionContext.SessionState.Path.GetUnresolvedProviderPathFromPSPath($Data))
$listed = @(Import-Csv -LiteralPath $List -Delimiter "`t")
$failed = [Collections.Generic.List[string]]::new()

$present, $wanted = $listed.Where({ Test-Path -LiteralPath (Join-Path $Data $_.file) }, 'Split')
foreach ($row in $present) {
    if (-not (Test-Checksum (Join-Path $Data $row.file) $row.sha256)) {
        Add-Failure $row 'A different file has that name, and was left alone. Delete it to get the listed one.'
    }
}

# It lies in the data folder, so that a download is moved into place and not copied.
$scratch = Join-Path $Data .gathering
if ($wanted) {
    Reset-Folder $scratch
    try {
        foreach ($commit in $wanted | Group-Object repository, commit) {
            "Getting $($commit.Count) file(s) from $($commit.Group[0].repository)"
            Save-FilesOfCommit $commit.Group
        }
    }
    finally { Remove-Item -LiteralPath $scratch -Recurse -Force }
}

"$($listed.Count - $failed.Count) of $($listed.Count) files are in $Data."
if ($failed.Count) { throw "Could not get $($failed.Count) file(s): $($failed -join ', '). Run the task again to try just those." }
