# The real servers that some tests start, each on a free port of the loopback address.

function Get-FreePort {
    $listener = [Net.Sockets.TcpListener]::new([ipaddress]::Loopback, 0)
    $listener.Start()
    $listener.LocalEndpoint.Port
    $listener.Stop()
}

# Starts a program, and returns its process once it listens.
function Start-Server([int] $Port, [string] $Program, [string[]] $Arguments) {
    $start = [Diagnostics.ProcessStartInfo]::new($Program, $Arguments)
    $start.RedirectStandardOutput = $start.RedirectStandardError = $true
    $process = [Diagnostics.Process]::Start($start)
    $output = $process.StandardOutput.ReadToEndAsync(), $process.StandardError.ReadToEndAsync()
    $deadline = [datetime]::UtcNow.AddSeconds(60)
    while (-not $process.HasExited -and [datetime]::UtcNow -lt $deadline) {
        try {
            [Net.Sockets.TcpClient]::new('127.0.0.1', $Port).Dispose()
            return $process
        }
        catch { Start-Sleep -Milliseconds 50 }
    }
    Stop-Server $process
    throw "$Program did not start: $($output.Result)"
}

function Stop-Server([Diagnostics.Process] $Process) {
    if ($Process) {
        $Process.Kill($true)
        $Process.WaitForExit()
    }
}

# An sshd that lets this user in with a throwaway key. Client is the parameters for New-PSSession.
function Start-SshServer([string] $Folder) {
    $null = New-Item -ItemType Directory $Folder
    'host', 'user' | ForEach-Object { Invoke-Native 'ssh-keygen', '-q', '-t', 'ed25519', '-N', '', '-f', "$Folder/$_" }
    $port = Get-FreePort
    Set-Content "$Folder/known_hosts" "[127.0.0.1]:$port $(Get-Content "$Folder/host.pub")"
    Set-Content "$Folder/config" @(
        "ListenAddress 127.0.0.1:$port", "HostKey $Folder/host", "AuthorizedKeysFile $Folder/user.pub", 'PidFile none'
        'AuthenticationMethods publickey', 'DisableForwarding yes'
        'StrictModes no' # The temporary folder above the keys is writable by all.
        "Subsystem powershell $((Get-PowerShellCommand) -ne '-NonInteractive') -sshs"
    )
    @{
        Process = Start-Server $port '/usr/sbin/sshd' '-D', '-e', '-f', "$Folder/config"
        Client  = @{
            HostName = '127.0.0.1'; Port = $port; UserName = [Environment]::UserName; KeyFilePath = "$Folder/user"; ConnectingTimeout = 60000
            Options = @{ UserKnownHostsFile = "$Folder/known_hosts"; IdentitiesOnly = 'yes'; BatchMode = 'yes' }
        }
    }
}

# Headless Chromium, driven by the W3C WebDriver protocol.
function Start-Browser([string] $Folder) {
    $port = Get-FreePort
    $browser = @{ Process = Start-Server $port 'chromedriver' "--port=$port"; Address = "http://127.0.0.1:$port/session" }
    $arguments = (Get-ChromiumArguments $Folder) + '--disable-dev-shm-usage'
    try {
        $options = @{ binary = @(Get-Command chromium -CommandType Application)[0].Source; args = $arguments }
        $browser.Address += '/' + (Invoke-Browser $browser '' @{ capabilities = @{ alwaysMatch = @{ 'goog:chromeOptions' = $options } } }).sessionId
        $browser
    }
    catch {
        Stop-Server $browser.Process
        throw
    }
}

function Invoke-Browser([hashtable] $Browser, [string] $Command, [hashtable] $Body) {
    $request = $null -ne $Body ? @{ Method = 'Post'; ContentType = 'application/json; charset=utf-8'; Body = ConvertTo-Json $Body -Depth 10 } : @{}
    (Invoke-RestMethod "$($Browser.Address)$Command" -NoProxy @request).value
}

function Stop-Browser([hashtable] $Browser) {
    if ($Browser) {
        try { $null = Invoke-RestMethod $Browser.Address -Method Delete -NoProxy }
        finally { Stop-Server $Browser.Process }
    }
}
