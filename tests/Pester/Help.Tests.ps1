BeforeDiscovery {
    . "$PSScriptRoot/Setup.ps1"

    $commands = (Get-Command -Module ImpulseDenoise).Name
    $examples = @(
        foreach ($command in $commands) {
            (Get-Help $command).examples.example | ForEach-Object { @{ Source = "$command $($_.title)"; Code = $_.code } }
        }
        foreach ($page in Get-ChildItem "$ProjectRoot/README.md", "$ProjectRoot/docs/*.md", "$ProjectRoot/docs/cmdlets/about_*") {
            [regex]::Matches((Get-Content -LiteralPath $page -Raw), '(?ms)^```powershell\r?\n(.+?)^```') |
                ForEach-Object { @{ Source = "$($page.Name): $($_.Groups[1].Value.Split("`n")[0])"; Code = $_.Groups[1].Value } }
        }
    )

    # Recipes.Tests.ps1 runs the whole scripts.
    $examples = $examples.Where{ $_.Code -notmatch '^(Describe|#Requires) ' }
}

BeforeAll { . "$PSScriptRoot/Setup.ps1" }

Describe 'Help' {
    It 'is complete for <_>' -ForEach $commands {
        $command, $help = (Get-Command $_), (Get-Help $_ -Full)

        $help.description.Text | Should -Not -BeNullOrEmpty
        $help.examples.example | Should -Not -BeNullOrEmpty
        Get-Help $_ | Out-String | Should -Not -Match '-Online' -Because 'there is no online help'
        $help.parameters.parameter.Where{ $_.description.Text }.name | Sort-Object |
            Should -Be ($command.Parameters.Keys.Where{ $_ -notin [Management.Automation.Cmdlet]::CommonParameters } | Sort-Object)
        $help.returnValues.returnValue.type.name | Sort-Object | Should -Be ($command.OutputType.Name | Sort-Object -Unique)
    }

    It 'has a topic that names every cmdlet and error id' {
        $install = "`$env:PSModulePath += '$([IO.Path]::PathSeparator)$(Install-TestModule)'"
        $topic = Invoke-NewShell "$install; Get-Help about_ImpulseDenoise" | Out-String

        foreach ($name in (Get-Command -Module ImpulseDenoise).Name + (Get-ErrorIdName)) { $topic | Should -Match $name }
    }

    It 'shows the C# example that is compiled' {
        (Get-Content "$ProjectRoot/docs/library.md" -Raw).Contains((Get-Content "$ProjectRoot/tools/LibraryExample/Program.cs" -Raw)) |
            Should -BeTrue
    }
}

Describe 'The example' {
    BeforeAll {
        Enter-EmptyFolder
        & "$PSScriptRoot/New-ExampleFiles.ps1"
        $files, $modulePath = $PWD.Path, $env:PSModulePath
        $env:PSModulePath = "$(Install-TestModule)$([IO.Path]::PathSeparator)$modulePath"

        # Stands in for other machines with other processes, over the same remoting protocol.
        function New-PSSession([string[]] $HostName) {
            foreach ($name in $HostName) {
                $process = [Management.Automation.Runspaces.PowerShellProcessInstance]::new($null, $null, $null, $false, $PWD.Path)
                $types = [Management.Automation.Runspaces.TypeTable]::LoadDefaultTypeFiles()
                $runspace = [runspacefactory]::CreateOutOfProcessRunspace($types, $process)
                $runspace.Open()
                [Management.Automation.Runspaces.PSSession]::Create($runspace, $name, $null)
            }
        }
    }
    AfterAll {
        $env:PSModulePath = $modulePath
        Set-Location $ProjectRoot
    }

    It '<Source>' -ForEach $examples {
        Enter-EmptyFolder
        Copy-Item "$files/*" . -Recurse
        $ErrorActionPreference = 'Stop'

        # What -WhatIf shows goes to the host, not to a stream.
        $output = if ($Code -match '-WhatIf\s*$') { Invoke-NewShell $Code } else { & ([scriptblock]::Create($Code)) 6>&1 }
        [bool]$output -or (Get-Tree .).Count -gt (Get-Tree $files).Count | Should -BeTrue -Because 'an example shows or writes something'
    }
}
