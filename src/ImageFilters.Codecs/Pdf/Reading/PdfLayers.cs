namespace ImageFilters.Codecs;

/// <summary>Which of a PDF's layers (its optional content) a viewer shows when it opens the file.</summary>
internal sealed class PdfLayers(PdfValue catalog)
{
    private readonly PdfValue settings = catalog["OCProperties"]["D"];
    private readonly HashSet<IToken> on = Listed(catalog["OCProperties"]["D"]["ON"]), off = Listed(catalog["OCProperties"]["D"]["OFF"]);

    /// <summary>For the entry OC of anything. Null where that depends on an expression, the zoom or the viewer.</summary>
    public bool? Shows(PdfValue layer)
    {
        if (layer.IsNull || settings.IsNull)
        {
            return true;
        }

        bool isMembership = layer["Type"].Name == "OCMD";
        PdfValue[] groups = isMembership ? [.. layer["OCGs"].OneOrMore.Where(group => !group.IsNull)] : [layer];
        if (!layer["VE"].IsNull || groups.Any(DependsOnViewer))
        {
            return null;
        }

        return groups.Length == 0 || layer["P"].Name switch
        {
            "AllOn" => groups.All(IsOn),
            "AnyOff" => !groups.All(IsOn),
            "AllOff" => !groups.Any(IsOn),
            _ => groups.Any(IsOn),
        };
    }

    public bool IsOn(PdfValue group) => !off.Contains(group.Written) && (settings["BaseState"].Name != "OFF" || on.Contains(group.Written));

    private static HashSet<IToken> Listed(PdfValue groups) => [.. groups.Items.Select(group => group.Written)];

    private bool DependsOnViewer(PdfValue group) =>
        !group["Usage"]["Zoom"].IsNull || (group["Usage"]["View"]["ViewState"].Name is { } state && (state == "ON") != IsOn(group));
}
