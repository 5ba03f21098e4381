# Dot-source this in BeforeAll.

$ProjectRoot = [IO.Path]::GetFullPath("$PSScriptRoot/../..")
$Manifest = Join-Path $ProjectRoot ImpulseDenoise.psd1
Import-Module $Manifest

# Smooth waves that stay clear of black and white.
function New-TestImage([int] $Width = 48, [int] $Height = 40, [int] $Channels = 1) {
    $samples = [byte[]]::new($Width * $Height * $Channels)
    for ($i = 0; $i -lt $samples.Length; $i++) {
        $pixel = [Math]::Floor($i / $Channels)
        $samples[$i] = 128 + 50 * [Math]::Sin($pixel % $Width / 9 + $i % $Channels) + 35 * [Math]::Cos([Math]::Floor($pixel / $Width) / 7)
    }
    [ImpulseDenoise.Imaging.RasterImage]::FromSamples($Width, $Height, $Channels, $samples)
}

$Clean = New-TestImage

function New-NoisyFile([string[]] $Path, [double] $Density = 0.1) {
    foreach ($file in $Path) { $null = $Clean | Add-ImpulseNoise $Density -Seed 1 | Export-Image $file }
}

function Enter-EmptyFolder {
    Set-Location -LiteralPath (New-Item -ItemType Directory (Join-Path $TestDrive (New-Guid))).FullName
}

function Get-Hash([string] $Path) { (Get-FileHash -LiteralPath $Path).Hash }

function Get-ErrorId($Records) { $Records | ForEach-Object { $_.FullyQualifiedErrorId.Split(',')[0] } }

function Get-Tree([string] $Folder) {
    $top = Convert-Path -LiteralPath $Folder
    [IO.Directory]::GetFiles($top, '*', 'AllDirectories') |
        ForEach-Object { [IO.Path]::GetRelativePath($top, $_).Replace('\', '/') } | Sort-Object
}

# The command line that starts this same PowerShell, which as a .NET tool has no executable of its own.
$Shell = @([Environment]::ProcessPath; if ((Split-Path ([Environment]::ProcessPath)) -ne $PSHOME) { Join-Path $PSHOME pwsh.dll })
if ($Shell.Count -gt 1) { $Shell[0] = 'dotnet' }

function Invoke-NewShell([string] $Command) {
    & $Shell[0] @($Shell | Select-Object -Skip 1) -NoProfile -NonInteractive -Command $Command
}

# Returns a folder for $env:PSModulePath that holds just what is shipped.
# It is outside TestDrive, which Windows could not empty while it is loaded.
function Install-TestModule {
    $modules = Join-Path $ProjectRoot artifacts test-results "modules-$PID"
    if (-not (Test-Path $modules)) { & "$ProjectRoot/tools/build/Copy-Module.ps1" "$modules/ImpulseDenoise" }
    $modules
}

function Get-ErrorIdName { [Enum]::GetNames((Get-Command Repair-Image).ImplementingType.Assembly.GetType('ImpulseDenoise.ErrorId')) }
