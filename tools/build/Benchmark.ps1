# Measures quality and speed, and rewrites the docs pages that hold the figures. Run it on an otherwise idle machine.
param(
    [ValidateSet('Quality', 'Speed', 'Reproduction')] [string[]] $Suite = @('Quality', 'Reproduction', 'Speed'),

    # The folder of test images that the Gather task filled. See docs/test-data.md.
    [string] $Data = "$PSScriptRoot/../../../shared/data",

    # Runs only these parts of the Speed suite, and prints them. A wrong name lists the right ones.
    [string[]] $Part,

    # With -Part, also replaces those rows of the page.
    [switch] $Write,

    # Measures the module and the benchmarks as they were last built.
    [switch] $NoBuild
)

. "$PSScriptRoot/Common.ps1"

if (-not (Test-Path -LiteralPath $Data)) {
    throw "There are no test images in $Data. Run ./build.ps1 Gather, or name their folder with -Data."
}

$Data = Convert-Path -LiteralPath $Data
$project = "$Root/tools/ImpulseDenoise.Benchmarks"
if (-not $NoBuild) { Invoke-Native dotnet, build, $project, '-c', Release, '-v', quiet, '--nologo' }
$benchmarks = 'dotnet', "$Artifacts/bin/ImpulseDenoise.Benchmarks/release/ImpulseDenoise.Benchmarks.dll"

if ($Part) { $Suite = 'Speed' }

# Quality and Speed run the module itself as well as the engine.
if (-not $NoBuild -and $Suite -ne 'Reproduction') { & "$PSScriptRoot/Build.ps1" }

switch ($Suite) {
    Quality {
        $page, $corpus = "$Root/docs/quality.md", "$Artifacts/corpus"
        Invoke-Native ($benchmarks + @('quality', $Data, '--write', $page))
        if (-not (Test-Path -LiteralPath $corpus)) {
            # It gets its name only when whole, so that an interrupted run leaves no short corpus to be measured.
            Invoke-Native /usr/bin/python3, '-B', "$Root/tools/quality/clean_corpus.py", "$corpus.partial"
            [IO.Directory]::Move("$corpus.partial", $corpus)
        }
        Invoke-Native @(
            '/usr/bin/python3', '-B', "$Root/tools/quality/measure.py"
            '--program', $benchmarks[1], '--data', $Data, '--corpus', $corpus, '--pwsh', $ThisShell[-1], '--write', $page)
    }
    Reproduction { Invoke-Native ($benchmarks + @('reproduce', $Data, "$Root/docs/reproduction.md")) }
    Speed {
        $parts = if ($Part) { $Part -join ',' } else { 'all' }
        $mode = if ($Write -or -not $Part) { 'write' } else { 'print' }
        Invoke-Native ($benchmarks + @('speed', $Data, $Root, $parts, $mode) + $ThisShell)
    }
}
