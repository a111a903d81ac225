using System.ComponentModel;

namespace ImageFilters.Cmdlets;

/// <summary>What the module's table views show and no property gives. It is public only so that they can call it.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class TableCells
{
    /// <summary>What was done to a picture, in a few plain words.</summary>
    public static string Done(RasterImage image) => image.History.Brief;

    /// <summary>A line for each finding, so that none is broken in a window of 80 columns.</summary>
    public static string Findings(DamageMeasurement measurement) => string.Join('\n', measurement.EachFinding);
}
