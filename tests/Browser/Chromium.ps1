# Drives one headless Chromium. Dot-source this in BeforeAll, and call $Browser.Quit() in AfterAll.

. "$PSScriptRoot/../Pester/Setup.ps1"
Add-Type -Path "$env:NUGET_PACKAGES/selenium.webdriver/4.35.0/lib/net8.0/WebDriver.dll"

$Downloads = (New-Item (Join-Path $TestDrive downloads) -ItemType Directory).FullName
$Keys = [OpenQA.Selenium.Keys]

$options = [OpenQA.Selenium.Chrome.ChromeOptions]@{ BinaryLocation = @(Get-Command chromium)[0].Source }

# No name resolves, so neither the page nor the browser's own services can reach a network.
$options.AddArguments([string[]]('--headless=new', '--window-size=1366,768', '--host-resolver-rules=MAP * ~NOTFOUND', '--no-proxy-server'))

# Chromium does not start as root with its sandbox, and root is who runs tests in a container.
if ([Environment]::UserName -eq 'root') { $options.AddArguments([string[]]('--no-sandbox', '--disable-dev-shm-usage')) }
$options.AddUserProfilePreference('download.default_directory', $Downloads)
$options.SetLoggingPreference('browser', 'All')
$driver = [OpenQA.Selenium.Chrome.ChromeDriverService]::CreateDefaultService((Split-Path @(Get-Command chromedriver)[0].Source))
$Browser = [OpenQA.Selenium.Chrome.ChromeDriver]::new($driver, $options)

function Open-Page([string] $Path) { $Browser.Navigate().GoToUrl([uri]::new((Convert-Path -LiteralPath $Path)).AbsoluteUri) }

function Find-Part([string] $Selector) { $Browser.FindElements([OpenQA.Selenium.By]::CssSelector($Selector)) }

function Find-InEntry([string] $Selector) { Find-Part "article:not([hidden]) $Selector" }

function Send-Key([string] $Text) { [OpenQA.Selenium.Interactions.Actions]::new($Browser).SendKeys($Text).Perform() }

function Wait-Until([scriptblock] $Condition) {
    $deadline = [datetime]::Now.AddSeconds(30)
    while (-not (& $Condition)) {
        if ([datetime]::Now -gt $deadline) { throw "It never came true that $Condition" }
        Start-Sleep -Milliseconds 20
    }
}

function Assert-PicturesShown {
    Find-InEntry img | Should -Not -BeNullOrEmpty
    Wait-Until { (Find-InEntry img).ForEach{ $_.GetDomProperty('naturalWidth') } -notcontains 0 }
}

# Script errors, and whatever the page's policy blocked or could not load.
function Get-Complaint { $Browser.Manage().Logs.GetLog('browser').Message }

function Save-Review {
    $file = Join-Path $Downloads review.csv
    Remove-Item -LiteralPath $file -ErrorAction Ignore
    (Find-Part '#save').Click()
    Wait-Until { (Test-Path -LiteralPath $file) -and (Get-Item -LiteralPath $file).Length }
    Import-Csv -LiteralPath $file
}
