using System.Globalization;
using System.Text.RegularExpressions;

namespace ImageFilters.Codecs;

/// <summary>
/// A clock's reading, and how far that clock was ahead of UTC. The two are kept apart, so that the result is the same on every machine.
/// </summary>
internal sealed partial record CaptureTime(DateTime Clock, TimeSpan? Offset)
{
    /// <summary>As EXIF and XMP write it, or as a mail's date, which PNG recommends. Null if it names no real day.</summary>
    /// <param name="text">The date, and perhaps the time and the zone.</param>
    /// <param name="zone">The zone, where that has a tag of its own.</param>
    public static CaptureTime? Parse(string? text, string? zone = null)
    {
        text ??= "";
        Match match = NumberedDate().Match(text) is { Success: true } numbered ? numbered : WordedDate().Match(text);
        if (!match.Success)
        {
            return null;
        }

        string Part(string name) => match.Groups[name].Value.PadLeft(2, '0');
        string parts = $"{Part("year")} {Part("month")} {Part("day")} {Part("hour")} {Part("minute")} {Part("second")}";
        string[] forms = ["yyyy MM dd HH mm ss", "yyyy MMM dd HH mm ss"];
        bool isDate = DateTime.TryParseExact(parts, forms, CultureInfo.InvariantCulture, DateTimeStyles.None, out DateTime clock);
        return isDate && clock.Year >= 1800 ? new CaptureTime(clock, ParseOffset(zone) ?? ParseOffset(text[match.Length..])) : null;
    }

    /// <summary>IPTC has "19870621" in one record, and "143000+0100" in another.</summary>
    public static CaptureTime? FromIptc(string? date, string? time)
    {
        string day = date?.Replace("-", "", StringComparison.Ordinal).Replace(":", "", StringComparison.Ordinal).Trim() ?? "";
        if (day.Length != 8)
        {
            return null;
        }

        string dayText = $"{day[..4]}-{day[4..6]}-{day[6..]}", clock = time?.Replace(":", "", StringComparison.Ordinal).Trim() ?? "";
        return (clock.Length >= 6 ? Parse($"{dayText} {clock[..2]}:{clock[2..4]}:{clock[4..]}") : null) ?? Parse(dayText);
    }

    /// <summary>"+09:00", "-0330" or "Z". No zone is more than 14 hours from UTC.</summary>
    public static TimeSpan? ParseOffset(string? text)
    {
        if (text?.Trim() is "Z" or "GMT" or "UT" or "UTC")
        {
            return TimeSpan.Zero;
        }

        if (text is null || Zone().Match(text) is not { Success: true } match)
        {
            return null;
        }

        int Part(string name) => int.Parse("0" + match.Groups[name].Value, CultureInfo.InvariantCulture);
        var offset = new TimeSpan(Part("hours"), Part("minutes"), 0);
        return offset.TotalHours <= 14 ? offset * (match.Groups["sign"].Value == "-" ? -1 : 1) : null;
    }

    private const string Time = @"(?:[ T:]+(?<hour>[0-9]{1,2})[:.](?<minute>[0-9]{1,2})(?:[:.](?<second>[0-9]{1,2})(?:[.,][0-9]+)?)?)?";

    [GeneratedRegex(@"^\s*(?<year>[0-9]{4})[:./-](?<month>[0-9]{1,2})[:./-](?<day>[0-9]{1,2})" + Time)]
    private static partial Regex NumberedDate();

    [GeneratedRegex(
        @"^\s*(?:[A-Za-z]{3},? +)?(?<day>[0-9]{1,2}) +(?<month>[A-Za-z]{3}) +(?<year>[0-9]{4})" + Time + "(?! *[AaPp][Mm]|[:.0-9])")]
    private static partial Regex WordedDate();

    [GeneratedRegex(@"^\s*(?<sign>[+-])(?<hours>[0-9]{1,2})(?::?(?<minutes>[0-5][0-9]))?\s*$")]
    private static partial Regex Zone();
}
