using System.Text;
using Sdcb.SimdCodecs.Color.Icc;

namespace ImageFilters.Codecs;

/// <summary>Profiles are opaque bytes, but for their name and the header field that says which pixels they describe.</summary>
internal static class IccProfile
{
    public const string Cmyk = "CMYK";
    public const string Grey = "GRAY";
    public const string Rgb = "RGB ";

    public static string? ColourSpace(byte[]? profile) => profile is { Length: >= 20 } ? Encoding.Latin1.GetString(profile, 16, 4) : null;

    public static string? Name(byte[] profile) => IccProfiles.Describe(profile)?.Trim('\0', ' ') is { Length: > 0 } name ? name : null;
}
