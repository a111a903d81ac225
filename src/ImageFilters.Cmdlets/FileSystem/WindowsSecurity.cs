using System.ComponentModel;
using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using System.Security.AccessControl;
using System.Security.Principal;
using Microsoft.Win32.SafeHandles;

namespace ImageFilters.Cmdlets;

/// <summary>
/// Copies a file's owner and access rules exactly. It calls SetFileSecurity, since .NET's way applies the folder's inheritance again,
/// which would open a private file that was moved into a shared folder.
/// </summary>
[SupportedOSPlatform("windows")]
internal static unsafe partial class WindowsSecurity
{
    private const SecurityInfos Ownership = SecurityInfos.Owner | SecurityInfos.Group;

    /// <summary>Most files have what a new one gets, so only what differs is set.</summary>
    public static void Copy(string replaced, string replacement)
    {
        if (Read(replaced) is not { } old)
        {
            return;
        }

        RawSecurityDescriptor? given = Read(replacement);
        if (old.GetSddlForm(AccessControlSections.Access) != given?.GetSddlForm(AccessControlSections.Access))
        {
            bool areAllInherited = !old.ControlFlags.HasFlag(ControlFlags.DiscretionaryAclProtected)
                && old.DiscretionaryAcl?.Cast<GenericAce>().All(rule => rule.IsInherited) != false;
            FilePermissions.SetRules(() => SetRules(replacement, old), areAllInherited);
        }

        // As on Linux, a job run by an administrator must not take the users' files from them. Others may not give a file away.
        if (old.Owner != given?.Owner || old.Group != given?.Group)
        {
            WithRestorePrivilege(() => TrySet(replacement, Ownership, old));
        }
    }

    /// <summary>Null on FAT volumes and some network drives, which have no rules.</summary>
    private static RawSecurityDescriptor? Read(string path)
    {
        const int AccessDenied = 5, MaxBytes = 1 << 16;
        byte[] descriptor = new byte[MaxBytes];
        if (GetSecurity(WindowsPaths.WithoutLengthLimit(path), Ownership | SecurityInfos.DiscretionaryAcl, descriptor, MaxBytes, out _))
        {
            return new RawSecurityDescriptor(descriptor, 0);
        }

        return Marshal.GetLastPInvokeError() == AccessDenied ? throw new IOException("Its permissions cannot be read.") : null;
    }

    private static void SetRules(string path, RawSecurityDescriptor rules)
    {
        // Without this flag Windows forgets that the inherited rules are to follow later changes of the folder's.
        if (rules.ControlFlags.HasFlag(ControlFlags.DiscretionaryAclAutoInherited))
        {
            rules.SetFlags(rules.ControlFlags | ControlFlags.DiscretionaryAclAutoInheritRequired);
        }

        if (!TrySet(path, SecurityInfos.DiscretionaryAcl, rules))
        {
            throw new UnauthorizedAccessException(new Win32Exception().Message);
        }
    }

    private static bool TrySet(string path, SecurityInfos parts, RawSecurityDescriptor descriptor)
    {
        byte[] bytes = new byte[descriptor.BinaryLength];
        descriptor.GetBinaryForm(bytes, 0);
        return SetSecurity(WindowsPaths.WithoutLengthLimit(path), parts, bytes);
    }

    /// <summary>Administrators have the privilege to give a file away, but it is off. It is turned on in a copy of their token.</summary>
    internal static void WithRestorePrivilege(Action work)
    {
        const int MaximumAllowed = 0x02000000, Impersonation = 2, Enabled = 2;
        using WindowsIdentity user = WindowsIdentity.GetCurrent(TokenAccessLevels.Duplicate | TokenAccessLevels.Query);

        // TOKEN_PRIVILEGES: a count, the privilege's id in two words, and its state.
        int* privileges = stackalloc int[] { 1, 0, 0, Enabled };
        bool isCopied = DuplicateToken(user.AccessToken, MaximumAllowed, 0, Impersonation, Impersonation, out SafeAccessTokenHandle token);
        using (token)
        {
            if (isCopied && LookUpPrivilege(null, "SeRestorePrivilege", privileges + 1) && AdjustPrivileges(token, 0, privileges, 0, 0, 0))
            {
                WindowsIdentity.RunImpersonated(token, work);
            }
            else
            {
                work();
            }
        }
    }

    [LibraryImport("advapi32", EntryPoint = "GetFileSecurityW", StringMarshalling = StringMarshalling.Utf16, SetLastError = true)]
    [return: MarshalAs(UnmanagedType.Bool)]
    private static partial bool GetSecurity(string path, SecurityInfos parts, [Out] byte[] descriptor, int size, out int needed);

    [LibraryImport("advapi32", EntryPoint = "SetFileSecurityW", StringMarshalling = StringMarshalling.Utf16, SetLastError = true)]
    [return: MarshalAs(UnmanagedType.Bool)]
    private static partial bool SetSecurity(string path, SecurityInfos parts, [In] byte[] descriptor);

    [LibraryImport("advapi32", EntryPoint = "DuplicateTokenEx")]
    [return: MarshalAs(UnmanagedType.Bool)]
    private static partial bool DuplicateToken(
        SafeAccessTokenHandle token, int access, nint security, int level, int type, out SafeAccessTokenHandle copy);

    [LibraryImport("advapi32", EntryPoint = "LookupPrivilegeValueW", StringMarshalling = StringMarshalling.Utf16)]
    [return: MarshalAs(UnmanagedType.Bool)]
    private static partial bool LookUpPrivilege(string? system, string name, int* id);

    [LibraryImport("advapi32", EntryPoint = "AdjustTokenPrivileges")]
    [return: MarshalAs(UnmanagedType.Bool)]
    private static partial bool AdjustPrivileges(
        SafeAccessTokenHandle token, int disableAll, int* privileges, int size, nint old, nint needed);
}
