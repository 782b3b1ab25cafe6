" Syntax highlighting for Gest.
if exists('b:current_syntax')
  finish
endif

" Only these words are reserved.
syntax keyword gestReserved case else elseif end for if then
syntax keyword gestOperator and not or
syntax keyword gestBoolean false true

" The others are names where they are defined, assigned or indexed, and a function's name counts only before a bracket.
syntax match gestWord /\<\h\w*\>\%(\[\|\.\.\@!\|\s*\%(=[^=]\|[:'′’]\)\)\@!/ transparent contains=@gestWords
syntax match gestCall /\<\h\w*\ze(/ transparent contains=gestFunction,@gestWords
syntax cluster gestWords contains=gestStructure,gestDeclaration,gestKeyword,gestType,gestBuiltin
syntax keyword gestStructure contained constraint continuous coupled coupling derivative discrete event experiment frame
syntax keyword gestStructure contained import initial memoryless model multimodel output parameters process
syntax keyword gestStructure contained refines submodel transition update
syntax keyword gestDeclaration contained component constant function input let parameter port queue resource
syntax keyword gestDeclaration contained state table tally type unknown
syntax keyword gestKeyword contained acquire after as at by cancel compare crosses do events every exit
syntax keyword gestKeyword contained expect falls fit from hold in interrupt limit loop measure method most
syntax keyword gestKeyword contained next observe of on otherwise preempt priority put record release replicate
syntax keyword gestKeyword contained rises run schedule seed send sensitivity set start step stepwise stop
syntax keyword gestKeyword contained settle sweep switch the to tolerance units until use wait warmup when whenever
syntax keyword gestKeyword contained while with within
syntax keyword gestType contained boolean handle integer real
syntax keyword gestBuiltin contained active pi remaining time
syntax keyword gestFunction contained abs acos acosh all any asin asinh atan atan2 atanh average bernoulli
syntax keyword gestFunction contained beta binomial busy cbrt ceil choose cos cosh count delay erf erfc erlang
syntax keyword gestFunction contained exp expm1 exponential floor gamma hypot integral length log log10 log1p
syntax keyword gestFunction contained log2 lognormal max maximum mean min minimum mod normal poisson product
syntax keyword gestFunction contained quantile read round sign sin sinh sqrt stddev sum take tan tanh
syntax keyword gestFunction contained triangular uniform uniform_integer waiting weibull

" Nor do they count as a member, or with a subscript.
syntax match gestName /\%([^.]\.\)\@<=\%(active\>\)\@!\h\w*/
syntax match gestName /\<\h\w*[₀-₉][[:alnum:]_₀-₉]*/

syntax match gestNumber /\<\d\+\%(\.\.\@!\d*\)\=\%([eE][-+−]\=\d\+\)\=/
syntax match gestNumber /\%(\.\|\k\)\@<!\.\d\+\%([eE][-+−]\=\d\+\)\=/
syntax match gestSign /:=\|=>\|->\|['′’]/
syntax match gestString /["“][^"”]*["”]/
syntax match gestComment /#.*/ contains=gestTodo,@Spell
syntax keyword gestTodo contained TODO FIXME

highlight default link gestReserved Conditional
highlight default link gestOperator Operator
highlight default link gestBoolean Boolean
highlight default link gestStructure Structure
highlight default link gestDeclaration StorageClass
highlight default link gestKeyword Statement
highlight default link gestType Type
highlight default link gestBuiltin Constant
highlight default link gestFunction Function
highlight default link gestNumber Number
highlight default link gestSign Special
highlight default link gestString String
highlight default link gestComment Comment
highlight default link gestTodo Todo

let b:current_syntax = 'gest'
