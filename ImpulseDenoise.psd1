@{
    RootModule             = 'ImpulseDenoise.Module/ImpulseDenoise.psm1'
    ModuleVersion          = '0.3.0'
    GUID                   = 'b6f0c1d4-5a37-4e0b-9c58-7d21e3a94f6b'
    Author                 = 'ImpulseDenoise maintainers'
    CompanyName            = 'ImpulseDenoise'
    Copyright              = '(c) 2026 ImpulseDenoise maintainers. MIT licence.'
    Description            = 'Finds and removes salt-and-pepper noise, hot pixels and scan speckle in images, and changes nothing else.'
    PowerShellVersion      = '5.1'
    CompatiblePSEditions   = @('Core', 'Desktop')
    DotNetFrameworkVersion = '4.7.2'
    FormatsToProcess       = @('ImpulseDenoise.Module/ImpulseDenoise.Format.ps1xml')
    FunctionsToExport      = @()
    AliasesToExport        = @()
    VariablesToExport      = @()
    CmdletsToExport        = @(
        'Add-ImpulseNoise'
        'Compare-DenoiseMethod'
        'Export-DenoiseReport'
        'Export-Image'
        'Find-DefectivePixel'
        'Find-NoisyPixel'
        'Get-DenoiseMethod'
        'Import-Image'
        'Measure-FonSonThreshold'
        'Measure-ImageQuality'
        'Measure-ImpulseNoise'
        'Measure-NoiseDetection'
        'Repair-Image'
        'Show-Image'
        'Undo-ImageRepair'
    )
    PrivateData            = @{
        PSData = @{
            Tags         = @(
                'Image', 'Denoise', 'Despeckle', 'SaltAndPepper', 'HotPixels', 'Scan', 'PDF', 'FITS'
                'PSEdition_Core', 'PSEdition_Desktop', 'Windows', 'Linux', 'MacOS'
            )
            LicenseUri   = 'https://opensource.org/license/mit'
            ReleaseNotes = 'Auto spares signs, stars and particles that 0.2.0 could erase. Adds -Together, -LogPath and DNG files.'
        }
    }
}
