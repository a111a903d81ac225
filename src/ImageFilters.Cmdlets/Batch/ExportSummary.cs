namespace ImageFilters;

/// <summary>What one Export-Image has done, with the commands before it in its pipeline.</summary>
/// <param name="Written">Files, or byte arrays.</param>
/// <param name="Unchanged">Those of the written whose pixels no command has changed.</param>
/// <param name="Skipped">Files that were passed over, since their results exist.</param>
/// <param name="Failed">Sources that got an error.</param>
/// <param name="BlankPages">Empty pages that were left out on purpose.</param>
/// <param name="BytesIn">The size of the sources of what was written.</param>
/// <param name="BytesOut">The size of what was written.</param>
public sealed record ExportSummary(int Written, int Unchanged, int Skipped, int Failed, int BlankPages, long BytesIn, long BytesOut)
{
    public override string ToString()
    {
        string blank = BlankPages switch { 0 => "", 1 => ", 1 blank page left out", _ => $", {BlankPages} blank pages left out" };
        return FormattableString.Invariant(
            $"{Written} written ({Unchanged} unchanged), {Skipped} skipped, {Failed} failed{blank}. {BytesIn:N0} bytes in, {BytesOut:N0} bytes out.");
    }
}
