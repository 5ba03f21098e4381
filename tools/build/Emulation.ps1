# What Test-Windows and Test-Arm share. Dot-source it.

. "$PSScriptRoot/Common.ps1"

$EmulationProject = "$Root/tools/Emulation"

# Only the PowerShell that comes as a .NET tool holds the builds for other systems.
function Get-PowerShellFolder {
    param([ValidateSet('win', 'unix')] [string] $Family)

    $folder = Join-Path (Split-Path $PSHOME) $Family
    if (-not (Test-Path -LiteralPath "$folder/pwsh.dll")) {
        throw 'Start this task with: dotnet tool exec PowerShell@7.6.10 --yes -- ./build.ps1'
    }
    $folder
}

function Assert-Program {
    param([string] $Name, [string] $Packages)

    if (-not $IsLinux -or -not (Get-Command $Name -CommandType Application -ErrorAction Ignore)) {
        throw "This task needs Linux with $Name. On Debian: apt-get install $Packages"
    }
}

# Lays out NuGet's runtime packs as an installation of .NET, and returns its folder.
function Install-Runtime {
    param([string] $Runtime, [string[]] $Framework)

    Invoke-Native dotnet, build, $EmulationProject, '-c', Release, '-r', $Runtime, '-v', quiet, '--nologo' | Out-Host
    $version = dotnet msbuild $EmulationProject -getProperty:BundledNETCoreAppPackageVersion
    $folder = "$Artifacts/emulation/$Runtime/dotnet"
    Reset-Folder $folder
    foreach ($name in $Framework) {
        $pack = Join-Path (Get-PackageFolder) "$name.Runtime.$Runtime".ToLowerInvariant() $version runtimes $Runtime
        Reset-Folder "$folder/shared/$name/$version"
        Get-ChildItem -LiteralPath "$pack/lib/net10.0", "$pack/native" -File | Copy-Item -Destination "$folder/shared/$name/$version"
    }
    Reset-Folder "$folder/host/fxr/$version"
    Get-ChildItem -LiteralPath "$folder/shared/Microsoft.NETCore.App/$version" -Filter *hostfxr* | Copy-Item -Destination "$folder/host/fxr/$version"
    $folder
}

# The start of a command line that runs its remainder in an environment fit for emulation.
function Get-EmulatedEnvironment {
    param([string] $Emulator, [string] $DotnetRoot)

    # The first two are set by the dotnet that started this script, and would override DOTNET_ROOT.
    'env', '-u', 'DOTNET_ROOT_X64', '-u', 'DOTNET_ROOT_ARM64', '-u', 'PSModulePath'
    "DOTNET_ROOT=$DotnetRoot", "IMPULSEDENOISE_EMULATOR=$Emulator"
    'DOTNET_EnableWriteXorExecute=0', 'DOTNET_SYSTEM_GLOBALIZATION_INVARIANT=1', 'POWERSHELL_TELEMETRY_OPTOUT=1', 'POWERSHELL_UPDATECHECK=Off'
}

# Builds what the tests need, and returns the file for their counts.
function Initialize-EmulatedRun {
    param([string] $Run, [bool] $Build)

    if ($Build) { & "$PSScriptRoot/Build.ps1" | Out-Host }
    Invoke-Native dotnet, restore, $CoreTests, '-v', quiet | Out-Host
    Reset-Folder "$Artifacts/emulation/results"
    "$Artifacts/emulation/results/$Run.json"
}

# The exit code of an emulated program proves nothing, so the counts decide.
function Assert-Passed {
    param([string] $Summary)

    if (-not (Test-Path -LiteralPath $Summary)) { throw 'The emulated PowerShell ended before its tests did.' }
    Assert-Count ([IO.File]::ReadAllText($Summary) | ConvertFrom-Json -AsHashtable)
}
