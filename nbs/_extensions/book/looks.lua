-- Marks statements, proofs and cautions from the way that the notebooks write them, and on the
-- site turns each folded div into <details>. CONTRIBUTING.md lists the conventions.
local RESULTS = { "Theorem", "Lemma", "Proposition", "Assumption", "Corollary", "representation" }

local function names_a_result(text)
  for _, word in ipairs(RESULTS) do
    if text:find(word) then return true end
  end
  return false
end

-- The bold words with which a paragraph opens.
local function lead(block)
  local first = block and block.t == "Para" and block.content[1]
  return first and first.t == "Strong" and pandoc.utils.stringify(first) or ""
end

local function ends_a_proof(block)
  local found = false
  pandoc.Blocks({ block }):walk({
    Math = function(maths) found = found or maths.text:find("\\blacksquare") ~= nil end,
  })
  return found
end

-- A proof runs to its square, or without one is a passage.
local function last_of_proof(blocks, first)
  for k = first, #blocks do
    if blocks[k].t == "Header" then return nil end
    if ends_a_proof(blocks[k]) then return k end
  end
end

-- A passage is a paragraph, with the formulae, lists and quotations that carry it on.
local function last_of_passage(blocks, first)
  local last = first
  while blocks[last + 1] do
    local after = blocks[last + 1]
    local formula = after.t == "Para" and after.content[1].mathtype == "DisplayMath"
    local opening = after.t == "Para" and after.content[1].t == "Str" and after.content[1].text:match("^%l")
    if not (formula or opening or after.t == "BlockQuote" or after.t:match("List$")) then break end
    last = last + 1
  end
  return last
end

local function mark(blocks)
  local marked, heading, k = pandoc.Blocks({}), "", 1
  while blocks[k] do
    local block, last, kind = blocks[k], k, nil
    if block.t == "Header" then
      heading = pandoc.utils.stringify(block)
      if heading:match("^Take care") then block.classes:insert("care-section") end
    elseif block.t == "BlockQuote" then
      local opening = lead(block.content[1])
      kind = names_a_result(opening ~= "" and opening or heading) and "statement" or "remark-box"
      marked:insert(pandoc.Div(block.content, { class = kind }))
      block, kind = nil, nil
    elseif lead(block):match("^Statement") then
      kind, last = "statement", last_of_passage(blocks, k)
    elseif lead(block):match("^Why it is true") or lead(block) == "Why it works." or lead(block):match("^Proof") then
      kind, last = "why", last_of_proof(blocks, k) or last_of_passage(blocks, k)
    elseif lead(block):match("^Take care") then
      kind, last = "care", last_of_passage(blocks, k)
    end
    if kind then
      marked:insert(pandoc.Div({ table.unpack(blocks, k, last) }, { class = kind }))
    elseif block then
      marked:insert(block)
    end
    k = last + 1
  end
  return marked
end

local function details(div)
  if not (FORMAT:match("html") and div.classes:includes("folded")) then return nil end
  local line = div.content:remove(1).content[1]
  local opening = ('<details class="%s"%s><summary>'):format(
    table.concat(div.classes, " "), div.classes:includes("open") and " open" or "")
  local summary = pandoc.Inlines({ pandoc.RawInline("html", opening) })
  summary:extend(line and line.content or {})
  summary:insert(pandoc.RawInline("html", "</summary>"))
  return pandoc.Blocks({ pandoc.Plain(summary) }) .. div.content .. { pandoc.RawBlock("html", "</details>") }
end

local function set(document)
  document.blocks = mark(document.blocks):walk({ Div = details })
  return document
end

return { { Pandoc = set } }
