using ImageMagick;

namespace ImageFilters.MoreFormats;

/// <summary>
/// Turns off all of this private copy of ImageMagick but three coders, and leaves any other copy in the process as it is.
/// </summary>
internal static class Lockdown
{
    private const string PolicyFolderVariable = "MAGICK_CONFIGURE_PATH";

    private static readonly Lazy<bool> Applied = new(Apply);

    public static void Ensure() => _ = Applied.Value;

    private static bool Apply()
    {
        // The variable belongs to the whole process, so it is set only until the policy has been read.
        string before = MagickNET.GetEnvironmentVariable(PolicyFolderVariable) ?? "";
        MagickNET.SetEnvironmentVariable(PolicyFolderVariable, Path.GetDirectoryName(typeof(Lockdown).Assembly.Location) ?? "");
        try
        {
            // Unlike a policy, this does not depend on a file being found.
            MagickFormat[] used = [MagickFormat.Heic, MagickFormat.Avif, MagickFormat.Jxl];
            foreach (IMagickFormatInfo coder in MagickNET.SupportedFormats.Where(coder => !used.Contains(coder.Format)))
            {
                (coder as MagickFormatInfo)?.Unregister();
            }

            // Decoded pixels are never paged out to a temporary file.
            ResourceLimits.Disk = 0;
            ReadPolicy();
            return true;
        }
        finally
        {
            MagickNET.SetEnvironmentVariable(PolicyFolderVariable, before);
        }
    }

    /// <summary>It is read when a coder is first asked for.</summary>
    private static void ReadPolicy()
    {
        using var image = new MagickImage();
        try
        {
            image.Ping(new byte[16], new MagickReadSettings { Format = MagickFormat.Jxl });
        }
        catch (MagickException)
        {
            // Sixteen zeros are no picture.
        }
    }
}
