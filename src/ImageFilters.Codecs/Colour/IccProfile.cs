using System.Text;
using Sdcb.SimdCodecs.Color.Icc;

namespace ImageFilters.Codecs;

/// <summary>A profile's name, its tags, and the header field that says which pixels it describes.</summary>
internal static class IccProfile
{
    public const string Cmyk = "CMYK";
    public const string Grey = "GRAY";
    public const string Rgb = "RGB ";

    public static string? ColourSpace(byte[]? profile) => profile is { Length: >= 20 } ? Encoding.Latin1.GetString(profile, 16, 4) : null;

    /// <summary>A tag's value, from its type on; empty if it is missing or does not lie within the profile.</summary>
    public static ReadOnlySpan<byte> Find(ReadOnlySpan<byte> profile, ReadOnlySpan<byte> tag)
    {
        const int ListAt = 132, EntryBytes = 12;
        long count = profile.Length >= ListAt ? ReadUInt32BigEndian(profile[(ListAt - 4)..]) : 0;
        for (int at = ListAt; count > 0 && at + EntryBytes <= profile.Length; count--, at += EntryBytes)
        {
            (long start, long length) = (ReadUInt32BigEndian(profile[(at + 4)..]), ReadUInt32BigEndian(profile[(at + 8)..]));
            if (profile[at..].StartsWith(tag) && start + length <= profile.Length)
            {
                return profile.Slice((int)start, (int)length);
            }
        }

        return [];
    }

    public static string? Name(byte[] profile) => IccProfiles.Describe(profile)?.Trim('\0', ' ') is { Length: > 0 } name ? name : null;
}
