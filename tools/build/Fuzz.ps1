# Fuzzes the readers and writers with SharpFuzz and AFL++ (Debian's afl++); run it again to resume. See docs/maintaining.md.
param(
    [ValidateSet('Png', 'Jpeg', 'Tiff', 'Bmp', 'Gif', 'WebP', 'Tga', 'Netpbm', 'Dng', 'Fits', 'FitsGz', 'FitsFz', 'Pdf', 'PdfJbig2')]
    [string[]] $Format = @('Png', 'Jpeg', 'Tiff', 'Bmp', 'Gif', 'WebP', 'Tga', 'Netpbm', 'Dng', 'Fits', 'FitsGz', 'FitsFz', 'Pdf', 'PdfJbig2'),

    # For each format.
    [ValidateRange(0.1, 10000)] [double] $Minutes = 5,

    # Goes on with the program of the last run.
    [switch] $NoBuild
)

. "$PSScriptRoot/Common.ps1"

if (-not (Get-Command afl-fuzz -ErrorAction Ignore)) { throw 'afl-fuzz is not on the PATH. On Debian, install afl++.' }
$work = Join-Path $Artifacts fuzz
$plain = "$work/plain/ImpulseDenoise.Fuzz.dll"
$traced = "$work/traced/ImpulseDenoise.Fuzz.dll"

if (-not $NoBuild) {
    Invoke-Native dotnet, build, "$Root/tools/ImpulseDenoise.Fuzz", '-c', Release, '-v', quiet, '--nologo', '-p:Quick=true'
    foreach ($copy in "$work/plain", "$work/traced") {
        Reset-Folder $copy
        Get-ChildItem -LiteralPath "$Artifacts/bin/ImpulseDenoise.Fuzz/release" | Copy-Item -Destination $copy -Recurse
    }

    Invoke-Native dotnet, $plain, seeds, "$work/seeds"
    Invoke-Native @(
        'dotnet', 'tool', 'exec', 'SharpFuzz.CommandLine@2.3.0', '--yes', '--allow-roll-forward', '--'
        "$work/traced/ImpulseDenoise.Core.dll", 'ImpulseDenoise.Codecs'
    )
}

# The program reports its own crashes and keeps its own map of branches. The rest spares the machine any tuning.
$settings = @{
    AFL_SKIP_BIN_CHECK = 1; AFL_I_DONT_CARE_ABOUT_MISSING_CRASHES = 1; AFL_MAP_SIZE = 65536
    AFL_AUTORESUME = 1; AFL_FAST_CAL = 1; AFL_NO_UI = 1; AFL_SKIP_CPUFREQ = 1; AFL_NO_AFFINITY = 1
}
$environment = @($settings.GetEnumerator() | ForEach-Object { "$($_.Key)=$($_.Value)" })

$findings = foreach ($name in $Format) {
    $output = [IO.Directory]::CreateDirectory("$work/runs/$name").FullName
    Invoke-Native (@('env') + $environment + @(
            'afl-fuzz', '-i', "$work/seeds/$name", '-o', $output, '-V', [int] (60 * $Minutes), '-t', '5000+', '-G', 16384, '--'
            'dotnet', $traced, 'run')) > "$output.log"
    $stats = (Get-Content -LiteralPath "$output/default/fuzzer_stats" -Raw) -replace '(?m)^(\w+) *:', '$1=' | ConvertFrom-StringData
    Write-Information "${name}: $($stats.execs_done) inputs in $($stats.run_time) s so far." -InformationAction Continue
    Get-ChildItem -LiteralPath $output -Recurse -File -Filter 'id*' | Where-Object { $_.Directory.Name -match '^(crashes|hangs)' }
}

# What earlier runs found is tried again too, so this passes once all of it is mended.
Invoke-Native (@('dotnet', $plain, 'replay') + @($findings | ForEach-Object FullName))
